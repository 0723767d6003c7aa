// All that lies in a folder, as text in which a word can be looked for.

import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { gunzipSync, inflateRaw } from "node:zlib";
import { uncompressSync } from "snappy";
import { avroRecords } from "../../../testkit/src/avro.ts";
import { openViews } from "../duckdb.ts";

const database = await openViews("");

// Each block ends in a checksum.
const snappy = (block: Buffer, done) => done(null, uncompressSync(block.subarray(0, -4)));

/** A table's manifests have their bounds as bytes. */
const bytesAsText = (_: string, value) =>
  value?.type === "Buffer" ? String(Buffer.from(value.data)) : value;

export interface Piece {
  /** Below the folder. */
  path: string;
  /** One row of a part, or all of any other file, or a path alone. It is in lower case. */
  text: string;
  isRow: boolean;
}

export async function contentsOf(folder: string): Promise<Piece[]> {
  const pieces: Piece[] = [];
  for (const entry of readdirSync(folder, { recursive: true, withFileTypes: true })) {
    const file = join(entry.parentPath, entry.name);
    const path = relative(folder, file);
    const add = (text: string, isRow = false) => pieces.push({ path, text: decoded(text), isRow });
    add(path);
    if (!entry.isFile()) continue;
    const rows = await rowsOf(file);
    for (const row of rows ?? []) add(row, true);
    // A compressed part's header and footer are plain, and statistics there could hold a value.
    if (!rows || /\.(parquet|avro)$/.test(file)) add(bytesOf(file).toString("latin1"));
  }
  return pieces;
}

function bytesOf(file: string): Buffer {
  return file.endsWith(".gz") ? gunzipSync(readFileSync(file)) : readFileSync(file);
}

async function rowsOf(file: string): Promise<string[] | undefined> {
  const [, format] = /\.(jsonl|csv|avro|parquet)(\.gz)?$/.exec(file) ?? [];
  if (format === "jsonl") return String(bytesOf(file)).split("\n").filter(Boolean);
  if (format === "avro")
    return (await avroRecords(file, { snappy, deflate: inflateRaw })).map((record) =>
      JSON.stringify(record, bytesAsText),
    );
  if (!format) return undefined;
  const read = format === "csv" ? "read_csv($1, header = true, all_varchar = true)" : "read_parquet($1)";
  const rows = await database.runAndReadAll(`SELECT to_json(row)::VARCHAR FROM ${read} AS row`, [file]);
  return rows.getRows().map(String);
}

/** With what every run of base64 in it stands for, such as a mail's body. */
function decoded(text: string): string {
  const runs = text.match(/[\w+/-]{8,}/g) ?? [];
  return [text, ...runs.map((run) => Buffer.from(run, "base64").toString("latin1"))].join("\n").toLowerCase();
}
