import { existsSync, readdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { filesUnder } from "@gapless/testkit/destination";
import { listTable, readTable } from "@gapless/testkit/iceberg";
import { expect, test } from "vitest";
import { DEDUPE, DELETED, idsOf, lakeIn, notes, numbered, records } from "./lake.ts";

const DAY_MS = 86_400_000;
const upTo = (count: number) => Array.from({ length: count }, (_, index) => index);

async function commitEach(lake: ReturnType<typeof lakeIn>, streams: object[], parts: string[][]) {
  const run = lake.start(streams);
  for (const part of parts) await run.send(part);
  return run.end();
}

function ageSnapshots(lake: ReturnType<typeof lakeIn>, properties = {}) {
  lake.alter((table) => {
    for (const snapshot of table.snapshots) snapshot["timestamp-ms"] -= 9 * DAY_MS;
    Object.assign(table.properties, properties);
  });
}

test("after many commits a table has few files and a short history, all of it readable, and nothing else", async () => {
  const lake = lakeIn();
  const { warnings } = await commitEach(
    lake,
    notes(DEDUPE),
    upTo(230).map((id) => numbered(id, id >> 1)),
  );
  const metadata = lake.metadata();
  const { rows, dataFiles } = await readTable(metadata);
  expect([warnings, idsOf(rows)]).toEqual([[], upTo(230)]);
  expect([dataFiles.length, metadata.snapshots.length]).toEqual([1, 180]);

  const stored = filesUnder(metadata.location).map((file) => `${metadata.location}/${file}`);
  const reached = new Set<string>();
  for (const { "snapshot-id": id } of metadata.snapshots)
    for (const file of (await listTable(metadata, undefined, id)).reached) reached.add(file);
  expect(stored.filter((file) => file.includes("/gapless-"))).toEqual(expect.arrayContaining([...reached]));
  expect(stored.filter((file) => !reached.has(file) && !/\.json$|\.text$/.test(file))).toEqual([]);
  expect(stored.filter((file) => file.endsWith(".json"))).toHaveLength(101);
});

test("a deletion outlives the merging of its file, and the deleted text does not", async () => {
  const lake = lakeIn();
  const parts = [
    records({ id: 0, version: 1, text: "secret" }),
    records({ id: 0, version: 2, text: "secret", ...DELETED }),
  ];
  await commitEach(lake, notes(DEDUPE), [...parts, ...upTo(7).map((id) => numbered(id + 1))]);
  ageSnapshots(lake);
  await lake.sync(notes(DEDUPE), []);
  const data = `${lake.folder}/ns/notes/data`;
  // A short text is in the footer's statistics, uncompressed.
  expect(readdirSync(data).map((file) => readFileSync(`${data}/${file}`).includes("secret"))).toEqual([
    false,
    false,
    false,
  ]);
  await lake.sync(notes(DEDUPE), records({ id: 0, version: 1 }));
  expect(idsOf(await lake.rows())).toEqual([1, 2, 3, 4, 5, 6, 7]);
});

test.each([
  [{}, 2],
  [{ "history.expire.min-snapshots-to-keep": "3" }, 4],
  [{ "history.expire.max-snapshot-age-ms": String(30 * DAY_MS) }, 5],
  [{ "gc.enabled": "false" }, 5],
])(
  "with the properties %j, %i of five old snapshots stay, one of them for its tag",
  async (properties, staying) => {
    const lake = lakeIn();
    await commitEach(
      lake,
      notes(),
      upTo(5).map((id) => numbered(id)),
    );
    lake.alter((table) =>
      Object.assign(table.refs, {
        first: { type: "tag", "snapshot-id": table.snapshots[0]?.["snapshot-id"] },
      }),
    );
    ageSnapshots(lake, properties);
    await lake.sync(notes(), []);
    expect(lake.metadata().snapshots).toHaveLength(staying);
    expect(idsOf((await readTable(lake.metadata(), undefined, "first")).rows)).toEqual([0]);
    expect(idsOf(await lake.rows())).toEqual(upTo(5));
  },
);

test("our own orphans go after three days, and no other file does", async () => {
  const lake = lakeIn();
  await commitEach(lake, notes(), [numbered(1), numbered(2)]);
  ageSnapshots(lake);
  const [inUse = ""] = (await readTable(lake.metadata())).dataFiles;
  const [old, young] = ["1", "2"].map((id) => inUse.replace(/(gapless-\w+)-\d+-[\w]/, `$1-${id}-x${id}`));
  const foreign = inUse.replace(/gapless-.*/, "00000-spark.parquet");
  const files = new Map([
    [old, 4],
    [young, 2],
    [foreign, 400],
    [inUse, 400],
  ]);
  for (const [file = "", days] of files) {
    if (file !== inUse) writeFileSync(file, "");
    utimesSync(file, new Date(), new Date(Date.now() - days * DAY_MS));
  }
  await lake.sync(notes(), numbered(3));
  expect(Array.from(files.keys(), (file = "") => existsSync(file))).toEqual([false, true, true, true]);
});

test("a failure in upkeep is a warning", async () => {
  const lake = lakeIn();
  await commitEach(
    lake,
    notes(),
    upTo(7).map((id) => numbered(id)),
  );
  const [file = ""] = (await readTable(lake.metadata())).dataFiles;
  writeFileSync(file, "damaged");
  const { warnings } = await lake.sync(notes(), numbered(7));
  expect(warnings).toEqual([
    expect.stringMatching(/could not merge the small files of the table ns\.notes.*cannot be read/),
  ]);
});
