import { stateLine, statusLine } from "@gapless/testkit/destination";
import { expect, test } from "vitest";
import {
  columnsOf,
  DEDUPE,
  DONE,
  idsOf,
  lakeIn,
  notes,
  numbered,
  OVERWRITE,
  plain,
  records,
  typed,
} from "./lake.ts";

const FAILED = [statusLine("notes", "INCOMPLETE")];
const job = (generation_id: number, minimum_generation_id: number, sync_id = 10 + generation_id) => ({
  generation_id,
  minimum_generation_id,
  sync_id,
});

test("an overwrite changes nothing for a reader, not even a column, until it succeeds", async () => {
  const lake = lakeIn();
  await lake.sync(notes({ schema: typed({ id: "integer" }) }), numbered(1));
  const retyped = notes({ ...OVERWRITE, schema: typed({ id: "string", added: "string" }) });
  const expectUnchanged = async () =>
    expect([plain(await lake.rows()), columnsOf(lake.metadata())]).toEqual([[{ id: 1n }], { id: "long" }]);

  const failed = await lake.sync(retyped, [...records({ id: "failed" }), stateLine("notes"), ...FAILED]);
  expect(failed.warnings).toEqual([expect.stringContaining("its older rows stay")]);
  await expectUnchanged();

  const run = lake.start(retyped);
  expect(await run.send(records({ id: "new" }))).toBe(true);
  expect(Object.keys(lake.metadata().refs)).toEqual(["main", "airbyte_staging"]);
  await expectUnchanged();
  await run.end(DONE);
  expect(plain(await lake.rows())).toEqual([{ id: "new" }]);
  expect([Object.keys(lake.metadata().refs), lake.metadata().schemas.length]).toEqual([["main"], 2]);
});

test("an overwrite without records empties the table", async () => {
  const lake = lakeIn();
  await lake.sync(notes(), numbered(1));
  await lake.sync(notes(OVERWRITE), DONE);
  expect(await lake.rows()).toEqual([]);
});

test("a retry keeps what a state covered, even after its first attempt was published, and another job does not", async () => {
  const lake = lakeIn();
  const streams = notes({ ...OVERWRITE, ...job(2, 2) });
  await lake.sync(notes({ ...OVERWRITE, ...job(1, 1) }), [...numbered(9), stateLine("notes"), ...FAILED]);
  const first = lake.start(streams);
  await first.send(numbered(1));
  await first.end([...numbered(2), ...FAILED]);
  await lake.sync(streams, [...numbered(2), ...DONE]);
  expect(idsOf(await lake.rows())).toEqual([1, 2]);
  await lake.sync(streams, DONE);
  expect(idsOf(await lake.rows())).toEqual([1, 2]);
});

test("a refresh replaces the earlier generations once, across attempts, and deduplicates as it goes", async () => {
  const lake = lakeIn();
  await lake.sync(notes({ ...DEDUPE, ...job(1, 0) }), [...numbered(1), ...DONE]);
  await lake.sync(notes({ ...DEDUPE, ...job(2, 2) }), [...numbered(2, 3), stateLine("notes"), ...FAILED]);
  // Another writer's run removes the staging branch.
  await lake.sync(notes(), []);
  expect([idsOf(await lake.rows()), Object.keys(lake.metadata().refs)]).toEqual([[1], ["main"]]);
  await lake.sync(notes({ ...DEDUPE, ...job(2, 2, 13) }), [...numbered(3, 4), ...DONE]);
  await lake.sync(notes({ ...DEDUPE, ...job(2, 2, 14) }), [...numbered(4, 5), ...DONE]);
  expect(idsOf(await lake.rows())).toEqual([2, 3, 4, 5]);
});

test("the retry of a first refresh keeps what was staged, even with the ids that PyAirbyte also uses", async () => {
  const lake = lakeIn();
  await lake.sync(notes(job(0, 0, 0)), [...numbered(1), ...DONE]);
  await lake.sync(notes(job(1, 1, 1)), [...numbered(2), stateLine("notes"), ...FAILED]);
  await lake.sync(notes(job(1, 1, 1)), [...numbered(3), ...DONE]);
  expect(idsOf(await lake.rows())).toEqual([2, 3]);
});

test("what a refresh acknowledged is kept if the connection goes on without finishing it", async () => {
  const lake = lakeIn();
  await lake.sync(notes({ ...DEDUPE, ...job(1, 0) }), [
    ...records({ id: 1, text: "old" }, { id: 2 }),
    ...DONE,
  ]);
  const schema = typed({ id: "integer", text: "integer" });
  await lake.sync(notes({ ...DEDUPE, ...job(2, 2), schema }), [
    ...records({ id: 2, text: 7 }),
    stateLine("notes"),
    ...FAILED,
  ]);
  await lake.sync(notes({ ...DEDUPE, ...job(2, 0, 13) }), DONE);
  expect(plain(await lake.rows())).toEqual([
    { id: 1n, text: "old" },
    { id: 2n, text_2: 7n },
  ]);
  expect(Object.keys(lake.metadata().refs)).toEqual(["main"]);
});

test("PyAirbyte's constant generation appends each time, even to a table that a pipe wrote", async () => {
  const lake = lakeIn();
  await lake.sync(notes(), numbered(1));
  for (const id of [2, 3]) await lake.sync(notes(job(1, 1, 1)), [...numbered(id), ...DONE]);
  expect(idsOf(await lake.rows())).toEqual([1, 2, 3]);
});
