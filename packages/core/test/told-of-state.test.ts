import { expect, test } from "vitest";
import { field, timeline } from "../src/index.ts";
import { runStream } from "./harness.ts";
import { Remote } from "./remote.ts";

test("a timeline gets back its partitions' notes, and its feed can tell what is synced", async () => {
  const notesGiven: unknown[] = [];
  const synced: number[][] = [];
  const ids = [3, 2, 1];
  const stream = timeline({
    name: "items",
    description: "",
    record: field.object({ id: field.integer }),
    primaryKey: ["id"],
    cursorField: "id",
    pageSize: 10,
    async partitions(_service, notes) {
      notesGiven.push([...notes]);
      return [{ id: "only", note: notes.get("only") ?? "costly" }];
    },
    page: async () => ({ items: ids, end: true }),
    position: (id) => BigInt(id),
    time: (id) => id,
    records: (id) => [{ id }],
    feed: {
      start: async () => "0",
      async changes(_service, _partition, { isSynced }) {
        synced.push([4, ...ids].filter((id) => isSynced(BigInt(id))));
        return { changes: [], token: "0", more: false };
      },
    },
  });
  const service = new Remote();
  const { state } = await runStream(stream, service, { settings: { max_records_per_sync: 2 } });
  await runStream(stream, service, { state });
  expect(notesGiven).toEqual([[], [["only", "costly"]]]);
  expect(synced).toEqual([[3, 2]]);
});
