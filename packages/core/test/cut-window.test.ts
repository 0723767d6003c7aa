import { expect, test } from "vitest";
import { epochClock, field, timeline } from "../src/index.ts";
import { runStream } from "./harness.ts";
import { Remote } from "./remote.ts";

test("the feed stays first while one window takes many runs' time", async () => {
  const service = new Remote();
  const fetch = (id: string) => service.send({ label: id }, () => [{ id }]);
  // There is time for two requests.
  const settings = { max_requests_per_second: 0.1, max_minutes_per_sync: 0.25 };
  const stream = timeline({
    name: "mail",
    description: "",
    record: field.object({ id: field.text }),
    primaryKey: ["id"],
    cursorField: "id",
    pageSize: 10,
    clock: epochClock(1000),
    partitions: async () => [{ id: "only" }],
    key: (id: string) => id,
    size: () => 1,
    page: async () => ({ items: [..."abcdefgh"], end: true }),
    records: fetch,
    feed: {
      coversHead: true,
      start: async () => "0",
      async changes(_service, _partition, request) {
        const token = `${Number(request.token) + 1}`;
        return { changes: [{ records: () => fetch(`new ${token}`), token }], token, more: false };
      },
    },
  });
  const runs: string[][] = [];
  for (let state: Record<string, unknown> | undefined; runs.length < 3; ) {
    const run = await runStream(stream, service, { state, settings });
    runs.push(run.records.map(({ id }) => id));
    state = run.state;
  }
  expect(runs).toEqual([
    ["h", "g"],
    ["new 1", "f"],
    ["new 2", "e"],
  ]);
});
