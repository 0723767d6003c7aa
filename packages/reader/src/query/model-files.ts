// DuckDB cannot read SQLite without an extension, so it gets an index's rows as Parquet files beside it.
import { closeSync, existsSync, openSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { type DuckDBConnection, quotedString } from "@duckdb/node-api";
import { withFolder } from "../cache.ts";
import type { Index } from "../indexing/database.ts";
import { SLICE_ENTRIES } from "../indexing/schema.ts";
import type { Telling } from "../readable.ts";

export type ModelTable = "entries" | "conversations" | "people";
/** By name: its type in DuckDB, and SQLite's expression where that is not the name. */
type Columns = Record<string, [type: string, value?: string]>;

export const MODEL_COLUMNS: Record<ModelTable, Columns> = {
  entries: {
    id: ["VARCHAR"],
    same_as: ["VARCHAR"],
    detail: ["DOUBLE"],
    kind: ["VARCHAR"],
    conversation: ["BIGINT"],
    thread: ["VARCHAR"],
    time: ["BIGINT"],
    ends: ["BIGINT", "CAST(more ->> '$.meeting.end' AS INTEGER)"],
    author: ["BIGINT"],
    author_name: ["VARCHAR"],
    title: ["VARCHAR"],
    text: ["VARCHAR"],
    url: ["VARCHAR"],
    is_edited: ["BOOLEAN", "edited_at IS NOT NULL OR EXISTS (SELECT 1 FROM versions WHERE entry = number)"],
    files: ["VARCHAR[]", "json(coalesce(file_names, '[]'))"],
  },
  conversations: {
    number: ["BIGINT"],
    id: ["VARCHAR"],
    same_as: ["VARCHAR"],
    name: ["VARCHAR", "shown"],
    kind: ["VARCHAR"],
    within: ["VARCHAR", "lies_in"],
    is_listed: ["BOOLEAN"],
  },
  people: {
    number: ["BIGINT"],
    id: ["VARCHAR"],
    name: ["VARCHAR", "shown"],
    email: ["VARCHAR"],
    is_bot: ["BOOLEAN", "coalesce(is_bot, 0)"],
  },
};

const WRITTEN_CHARACTERS = 2 ** 20;
const LONGEST_LINE_BYTES = 2 ** 28;

/** Writes those that are outdated or damaged, and gives the paths of all. */
export function modelFiles(
  duckdb: DuckDBConnection,
  index: Index,
  telling: Telling,
): Promise<Record<ModelTable, string[]>> {
  const task = `Preparing the common views of ${index.archive.file}`;
  const pathOf = (name: string): string => join(index.folder, `${name}.parquet`);
  const onWait = (): void =>
    telling.warn(`Another gapless is indexing ${index.archive.file}. Waiting for it.`);
  return withFolder(index.folder, onWait, async () => {
    const slices = Math.floor((index.setting<number>("settled") ?? 0) / SLICE_ENTRIES) + 1;
    const files: { name: string; table: ModelTable; from: string }[] = [
      { name: "people", table: "people", from: "named_people" },
      { name: "conversations", table: "conversations", from: "named_conversations" },
      ...Array.from({ length: slices }, (_, slice) => ({
        name: String(slice),
        table: "entries" as const,
        from: `entries WHERE number >= ${slice * SLICE_ENTRIES} AND number < ${(slice + 1) * SLICE_ENTRIES} AND deleted_at IS NULL`,
      })),
    ];
    const paths: Record<ModelTable, string[]> = { entries: [], conversations: [], people: [] };
    for (const [at, { name, table, from }] of files.entries()) {
      const path = pathOf(name);
      const exported = index.get<{ crc32: number }>("SELECT crc32 FROM exports WHERE name = ?", name);
      if (!exported || !existsSync(path) || exported.crc32 !== crc32(readFileSync(path))) {
        await write(duckdb, index, MODEL_COLUMNS[table], from, path);
        index.run("REPLACE INTO exports VALUES (?, ?)", name, crc32(readFileSync(path)));
      }
      paths[table].push(path);
      telling.progress(task, (at + 1) / files.length);
    }
    return paths;
  });
}

/** By way of JSON lines, which both engines handle far faster than values one by one. */
async function write(
  duckdb: DuckDBConnection,
  index: Index,
  columns: Columns,
  from: string,
  path: string,
): Promise<void> {
  const [lines, draft] = [join(index.folder, "draft.jsonl"), join(index.folder, "draft.parquet")];
  const members = Object.entries(columns).map(([name, [, value = name]]) => `'${name}', ${value}`);
  const types = Object.entries(columns).map(([name, [type]]) => `'${name}': '${type}'`);
  const file = openSync(lines, "w", 0o600);
  try {
    let held = "";
    for (const { line } of index.each<{ line: string }>(
      `SELECT json_object(${members}) AS line FROM ${from}`,
    )) {
      held += `${line}\n`;
      if (held.length < WRITTEN_CHARACTERS) continue;
      writeFileSync(file, held);
      held = "";
    }
    writeFileSync(file, held);
    // DuckDB keeps the mode of a file that is there.
    writeFileSync(draft, "", { mode: 0o600 });
    await duckdb.run(
      `COPY (FROM read_ndjson(${literalPath(lines)}, columns = {${types}}, maximum_object_size = ${LONGEST_LINE_BYTES}, hive_partitioning = false))
       TO ${quotedString(draft)} (FORMAT parquet, USE_TMP_FILE false)`,
    );
    renameSync(draft, path);
  } finally {
    closeSync(file);
    rmSync(lines, { force: true });
  }
}

/** DuckDB takes the path of a file to read for a pattern. */
export function literalPath(path: string): string {
  return quotedString(path.replace(/[*?[]/g, "[$&]"));
}
