// The destination's own code in this process, over a store in memory, so that hundreds of crashes take seconds.
import { Writable } from "node:stream";
import { type ConfiguredStream, Output } from "@gapless/core";
import { FilesystemCatalog, Stores } from "@gapless/iceberg";
import type { ObjectStore } from "@gapless/storage";
import { seeded } from "@gapless/testkit";
import { hintedMetadata, readTable } from "@gapless/testkit/iceberg";
import { expect, test } from "vitest";
import { Config } from "../src/config.ts";
import { LakeWriter } from "../src/lake-writer.ts";
import { DEDUPE, notes } from "./lake.ts";
import { dataOf, model, partsOf, type Version } from "./model.ts";

const SEEDS = Array.from({ length: 12 }, (_, index) => index + 1);
const WAREHOUSE = "gs://memory/lake";
const CONFIG = Config.parse({
  warehouse_location: WAREHOUSE,
  namespace: "ns",
  catalog_type: { catalog_type: "FILESYSTEM" },
  flush_interval_seconds: 0.001,
});

/** After `changes` writes and deletions it never answers again, which is what a crash is to the store. */
function dyingStore(objects: Map<string, Buffer>, changes: number, onCrash: () => void): ObjectStore {
  const change = async <T>(work: () => T) => {
    if (changes-- > 0) return work();
    onCrash();
    return new Promise<T>(() => {});
  };
  const versionOf = (key: string) => objects.get(key)?.toString("latin1");
  return {
    address: (key) => `gs://memory/${key}`,
    async upload(key, content) {
      const bytes = await content.read(0, content.size);
      return change(() => Boolean(objects.set(key, bytes)));
    },
    read: async (key) => objects.get(key) && { bytes: objects.get(key), version: versionOf(key) },
    readRange: async (key, start, length) => objects.get(key)?.subarray(start, start + length),
    write: (key, bytes, ifVersion) =>
      change(() =>
        (versionOf(key) ?? null) === ifVersion ? objects.set(key, bytes) && versionOf(key) : undefined,
      ),
    delete: (key) => change(() => void objects.delete(key)),
    async *list(prefix) {
      for (const key of [...objects.keys()].filter((each) => each.startsWith(prefix)))
        yield { key, tags: async () => ({}), writtenAt: async () => Date.now() };
    },
  };
}

async function sync(store: ObjectStore, parts: Version[][], onAcknowledged: () => void) {
  const stores = new Stores(async () => store);
  const output = new Output(new Writable({ write: (_chunk, _encoding, done) => done() }));
  const warnings: unknown[] = [];
  output.onTrouble = (trouble) => warnings.push(trouble);
  const [stream] = notes(DEDUPE) as [ConfiguredStream];
  const writer = await LakeWriter.open(
    { catalog: new FilesystemCatalog(WAREHOUSE, stores, false), stores },
    CONFIG,
    [stream],
    output,
  );
  for (const part of parts) {
    for (const version of part) {
      const bytes = Buffer.from(JSON.stringify(dataOf(version)));
      await writer.record(stream, { bytes, start: 0, end: bytes.length, emittedAt: version.at, changes: [] });
    }
    writer.state({ size: 1, acknowledge: onAcknowledged });
    await writer.close();
  }
  await writer.tidy(new AbortController().signal);
  expect(warnings).toEqual([]);
}

test.each(SEEDS)(
  "with a crash at any step, upkeep included, the table is the model's (seed %i)",
  async (seed) => {
    const random = seeded(seed);
    const parts = partsOf(random, 40);
    const objects = new Map<string, Buffer>();
    const read = (address: string) =>
      objects.get(address.replace("gs://memory/", "")) ?? expect.unreachable(`${address} is missing`);
    let [acknowledged, crashes] = [0, 0];
    while (acknowledged < parts.length) {
      const crash = Promise.withResolvers<void>();
      const store = dyingStore(objects, random.below(45), crash.resolve);
      const some = parts.slice(acknowledged, acknowledged + random.below(4));
      await Promise.race([sync(store, some, () => acknowledged++), crash.promise.then(() => crashes++)]);
      if (!objects.has("lake/ns/notes/metadata/version-hint.text")) continue;
      const { rows } = await readTable(hintedMetadata(`${WAREHOUSE}/ns/notes`, read), read);
      // The part that was under way is there whole, or not at all.
      const allowed = [acknowledged, acknowledged + 1].map((count) => model(parts.slice(0, count)));
      expect(allowed).toContainEqual(rows.map(({ text }) => text).sort());
    }
    const { snapshots } = hintedMetadata(`${WAREHOUSE}/ns/notes`, read);
    expect(snapshots.filter(({ summary }) => summary.operation === "replace").length).toBeGreaterThan(1);
    expect(crashes).toBeGreaterThan(5);
  },
);
