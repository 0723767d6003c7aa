import { gzipSync } from "node:zlib";
import { contentOf } from "@gapless/storage";
import { scratchFolder } from "@gapless/testkit";
import { expect, test } from "vitest";
import {
  CatalogStream,
  DamagedPart,
  destinationOf,
  openForReading,
  PartGone,
  recordSchemas,
} from "../index.ts";

const LINE = '{"_airbyte_ab_id":"a","_airbyte_emitted_at":1,"_airbyte_data":{"id": 1.0}}\n';
const STREAMS = [
  CatalogStream.parse({ name: "log", supported_sync_modes: ["incremental"] }),
  CatalogStream.parse({ name: "list" }),
];

async function archiveWith(files: Record<string, string | Buffer>) {
  const destination = destinationOf(scratchFolder(), "jsonl", {});
  const store = await destination.open();
  await expect(openForReading(store, destination)).rejects.toThrow("Nothing is synced");
  await recordSchemas(store, STREAMS, destination.config);
  for (const [key, bytes] of Object.entries(files))
    await store.upload(key, contentOf(Buffer.from(bytes)), { contentType: "", tags: {} });
  return { store, reader: await openForReading(store, destination) };
}

const textOf = async (part) => (await Array.fromAsync(part.lines())).join("");

test("parts come stream by stream and oldest first, without the files beside them", async () => {
  const parts = [
    ["_gapless/history/list/2024_01_01_1_0.jsonl.gz", "appended"],
    ["list/2024_01_02_2_0.csv", "copy"],
    ["log/2024_01_01_1_0-1.jsonl", "appended"],
    ["log/2024_01_02_2_0.avro", "appended"],
  ];
  const keys = [...parts.map(([key]) => key).reverse(), "log/_files/a.csv", "log/notes.txt"];
  const { reader } = await archiveWith(Object.fromEntries(keys.map((key) => [key, ""])));
  expect((await reader.parts(["list", "absent", "log"])).map(({ key, kind }) => [key, kind])).toEqual(parts);
});

test("whole lines pass as they are, also beside flattened ones, and a part that is gone is not a damaged one", async () => {
  const many = LINE.repeat(30_000);
  const { store, reader } = await archiveWith({
    "log/1.jsonl": many,
    "log/2.jsonl": `${LINE}\n{"_airbyte_ab_id":"b","_airbyte_emitted_at":2,"id":2.0}\n`,
    "log/3.jsonl.gz": gzipSync(many).subarray(0, -20),
    "log/4.jsonl": LINE,
  });
  const [whole, mixed, cut, gone] = await reader.parts(["log"]);
  await store.delete(gone.key);
  expect(await textOf(whole)).toBe(many);
  expect(await textOf(mixed)).toBe(
    '{"_airbyte_emitted_at":1,"_airbyte_data":{"id": 1.0}}\n{"_airbyte_emitted_at":2,"_airbyte_data":{"id":2.0}}\n',
  );
  await expect(textOf(cut)).rejects.toThrow(DamagedPart);
  await expect(textOf(gone)).rejects.toThrow(PartGone);
});

test("a transferred file is found by its path, and no path leads out of its folder", async () => {
  const { reader } = await archiveWith({
    "log/_files/1/a.txt": "abc",
    "log/_files/empty": "",
    "log/1.jsonl": LINE,
  });
  expect(String(await (await reader.storedFile("log", "1/a.txt", 3)).read(0, 9))).toBe("abc");
  expect((await reader.storedFile("log", "empty", 0)).size).toBe(0);
  for (const path of ["1/b.txt", "../1.jsonl", "..\\1.jsonl"])
    expect(await reader.storedFile("log", path, 3)).toBeUndefined();
});
