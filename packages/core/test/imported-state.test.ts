import { expect, test } from "vitest";
import { epochClock, field, timeline } from "../src/index.ts";
import { runStream } from "./harness.ts";
import { Remote } from "./remote.ts";

test("an imported range is not looked back over where items have no change stamp", async () => {
  const seconds = [1_000_002n, 1_000_001n, 1_000_000n, 999_999n];
  const stream = timeline({
    name: "mail",
    description: "",
    record: field.object({ id: field.text }),
    primaryKey: ["id"],
    cursorField: "id",
    pageSize: 10,
    clock: epochClock(1000),
    partitions: async () => [{ id: "only" }],
    key: String,
    page: async (_service, _partition, { newerThan = -1n }) => ({
      items: seconds.filter((second) => second > newerThan),
      end: true,
    }),
    records: (second) => [{ id: String(second) }],
    importState: () => () => ({ newest: 1_000_000n }),
    feed: {
      coversHead: true,
      start: async () => "0",
      changes: async () => ({ changes: [], token: "0", more: false }),
    },
  });
  const { records } = await runStream(stream, new Remote(), { state: { cursor: 1_000_000 } });
  expect(records).toEqual([{ id: "1000002" }, { id: "1000001" }]);
});
