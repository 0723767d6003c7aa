// Brings one archive's index up to date, from the parts that it has not read yet.
import { type ArchiveReader, type ReadablePart, wereMerged } from "@gapless/archive";
import type { Announcement } from "@gapless/model";
import type { Telling } from "../readable.ts";
import { stepsOf } from "./batches.ts";
import type { Index } from "./database.ts";
import { FactWriter } from "./facts.ts";
import type { Mapper } from "./mapper.ts";
import { settle } from "./settle.ts";

interface PartRow {
  number: number;
  key: string;
  kind: ReadablePart["kind"];
  /** Null until it has been read to its end. */
  size: number | null;
  dead: string | null;
}

export interface Update {
  index: Index;
  reader: ArchiveReader;
  /** Starts it when it is first needed. */
  mapper(): Mapper;
  telling: Telling;
}

/** The index holds rows that the archive no longer has, so it must be made again. */
export class OutdatedIndex extends Error {}

/** A run that is killed keeps the parts that it had finished by its last commit. */
const RECORDS_IN_COMMIT = 200_000;
/** About the share of the time that goes into reading. The rest goes into the words. */
const READING_SHARE = 0.6;
const CACHE_KB = 128 * 1024;

/** Gives a sentence for each thing that could not be read. */
export async function updateIndex(update: Update): Promise<string[]> {
  const { index, reader, telling } = update;
  const announced = index.setting<Announcement>("announcement") ?? (await update.mapper().announcement);
  const parts = await reader.parts(announced.streams);
  const known = new Map(index.all<PartRow>("SELECT * FROM parts").map((row) => [row.key, row]));
  const present = new Set(parts.map(({ key }) => key));
  const gone = [...known.values()].filter(({ key }) => !present.has(key));
  const goneKeys = gone.flatMap(({ key, kind }) => (kind === "appended" ? key : []));
  const fresh = parts.filter(({ key, size }) => known.get(key)?.size !== size);
  if (!wereMerged(goneKeys, fresh)) throw new OutdatedIndex();

  const task = `Indexing ${index.archive.file}`;
  index.exec(`PRAGMA synchronous = NORMAL; PRAGMA cache_size = -${CACHE_KB}; BEGIN IMMEDIATE`);
  if (!index.setting("announcement")) index.saveSetting("announcement", announced);
  const writer = new FactWriter(index);
  const damage = await readParts(update, writer, fresh, (done) =>
    telling.progress(task, done * READING_SHARE),
  );
  // Only now, since a row that has left one file of a table may have come back in another.
  for (const { key, dead } of parts) {
    const row = known.get(key);
    if (!row || !dead || dead.version === row.dead) continue;
    const rows = await dead.rows();
    writer.removeRows(row.number, (position) => rows.has(position));
    index.run("UPDATE parts SET dead = ? WHERE number = ?", dead.version, row.number);
  }
  for (const { number, kind } of gone) {
    if (kind === "table") writer.removeRows(number, () => true);
    index.run("DELETE FROM parts WHERE number = ?", number);
  }
  await settle(index, (done) => telling.progress(task, READING_SHARE + done * (1 - READING_SHARE)));
  // With a write-ahead log, others can read during later updates. In the first it would only write each page twice.
  index.exec("COMMIT; PRAGMA journal_mode = WAL");
  telling.progress(task, 1);
  return [...damage, ...unreadRecords(index)];
}

async function readParts(
  { index, mapper }: Update,
  writer: FactWriter,
  parts: readonly ReadablePart[],
  onProgress: (done: number) => void,
): Promise<string[]> {
  if (parts.length === 0) return [];
  const damage: string[] = [];
  const allBytes = parts.reduce((sum, { size }) => sum + size, 1);
  let [bytes, records, committed] = [0, 0, 0];
  const onRead = (count: number): void => {
    bytes = Math.min(bytes + count, allBytes);
  };
  let reading: Awaited<ReturnType<typeof begin>> | undefined;
  for await (const step of stepsOf(parts, mapper(), onRead)) {
    const { stream, size, kind, dead } = step.part;
    reading ??= await begin(index, step.part);
    if ("records" in step) {
      for (const mapped of await step.records) {
        const position = reading.rows++;
        if (reading.dead?.has(position)) continue;
        records++;
        if (!mapped) reading.unread++;
        const [syncedAt = 0, facts = []] = mapped ?? [];
        const origin =
          kind === "table"
            ? { stream, syncedAt, part: reading.number, position }
            : { stream, syncedAt, part: null, position: null };
        for (const fact of facts) writer.add(fact, origin);
      }
    } else {
      // A damaged part stays unfinished, so each run tries it again.
      if (step.damage) damage.push(step.damage.message);
      const ended = [step.damage ? null : size, dead?.version ?? null, reading.unread, reading.number];
      index.run("UPDATE parts SET size = ?, dead = ?, unread = ? WHERE number = ?", ...ended);
      reading = undefined;
    }
    if (records - committed >= RECORDS_IN_COMMIT) {
      index.exec("COMMIT; BEGIN IMMEDIATE");
      committed = records;
    }
    onProgress(bytes / allBytes);
  }
  return damage;
}

async function begin(
  index: Index,
  { key, stream, kind, dead }: ReadablePart,
): Promise<{
  number: number;
  rows: number;
  unread: number;
  dead: { has(row: number): boolean } | undefined;
}> {
  const row = index.get<PartRow>(
    "INSERT INTO parts (key, stream, kind) VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET size = NULL RETURNING number",
    ...[key, stream, kind],
  );
  return { number: row?.number ?? 0, rows: 0, unread: 0, dead: await dead?.rows() };
}

function unreadRecords(index: Index): string[] {
  return index
    .all<{ stream: string; count: number }>(
      "SELECT stream, sum(unread) AS count FROM parts WHERE unread > 0 GROUP BY stream",
    )
    .map(
      ({ stream, count }) =>
        `${count.toLocaleString("en-US")} of the records of ${stream} could not be read as entries, and are left out. The stream's own view has them.`,
    );
}
