import { expect, test } from "vitest";
import { exportCursor, StaleToken } from "../../src/index.ts";
import { DAY, Desk, HOUR, pageByCursor, shape } from "./desk.ts";

/** Its cursors hold their start and a generation, and only the newest generation's are taken. */
class Exporter extends Desk {
  generation = 0;
}

const stream = exportCursor({
  ...shape,
  async page(desk: Exporter, { cursor, since, size }) {
    const [generation, start, token] = cursor
      ? JSON.parse(cursor)
      : [desk.generation, since?.getTime() ?? 0, ""];
    if (generation !== desk.generation) throw new StaleToken("The cursor has expired");
    const page = await pageByCursor(desk, {
      since: new Date(start),
      token,
      size: { current: size.current, succeeded() {} },
    });
    const last = page.records.at(-1);
    const next = last ? `${String(last.at).padStart(15, "0")} ${last.id}` : token;
    return {
      records: page.records,
      cursor: JSON.stringify([generation, start, next]),
      more: Boolean(page.token),
    };
  },
});

const START = new Desk().nextSyncAt;
const daily = (count: number) => new Exporter().fill(count, (index) => START - (index + 0.5) * DAY);

test("an expired cursor is made up for from the last sync, and not from the beginning", async () => {
  const desk = daily(30);
  await desk.sync(stream);
  desk.put("r20", START + 40 * DAY);
  desk.generation++;
  expect(await desk.sync(stream, {}, 90 * DAY)).toMatchObject({
    ids: ["r0", "r20"],
    warnings: [expect.stringMatching(/has expired, so the export starts again from 2025-12-31/)],
    exitCode: 0,
  });
  expect(await desk.sync(stream, {}, HOUR)).toMatchObject({ ids: [], warnings: [] });
});

test("a cursor that expires before the first export has ended loses none of the history", async () => {
  const desk = daily(30);
  expect((await desk.sync(stream, { max_records_per_sync: 13 })).ids).toHaveLength(13);
  desk.generation++;
  expect((await desk.sync(stream)).ids).toHaveLength(30);
});

test("a service that refuses every cursor is said, after a few tries", async () => {
  const desk = daily(30);
  desk.meanwhile = () => desk.generation++;
  const { errors } = await desk.sync(stream);
  expect(errors).toMatchObject([
    { message: expect.stringContaining("also after the export was started again") },
  ]);
  expect(desk.requests.length).toBeLessThan(10);
});

test("moving the start date earlier exports again from there", async () => {
  const desk = daily(4);
  expect((await desk.sync(stream, { start_date: "2025-12-30" })).ids).toEqual(["r1", "r0"]);
  expect((await desk.sync(stream, { start_date: "2025-12-29" })).ids).toEqual(["r2", "r1", "r0"]);
});
