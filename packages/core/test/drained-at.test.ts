import { expect, test } from "vitest";
import { feed, field } from "../src/index.ts";
import { runStream } from "./harness.ts";
import { Remote } from "./remote.ts";

test("a feed is told when it was last read to its end", async () => {
  const told: unknown[] = [];
  const stream = feed({
    name: "changes",
    description: "",
    record: field.object({ id: field.text }),
    primaryKey: ["id"],
    cursorField: "id",
    pageSize: 1,
    partitions: async () => [{ id: "only" }],
    start: async () => "0",
    async changes(_service, _partition, { token, drainedAt }) {
      told.push(drainedAt);
      return { changes: [], token: `${Number(token) + 1}`, more: token === "0" };
    },
  });
  let state: Record<string, unknown> | undefined;
  for (const now of [1000, 2000, 3000]) ({ state } = await runStream(stream, new Remote(), { state, now }));
  expect(told).toEqual([1000, 1000, 2000]);
});
