// Reads a stored file back as the records that the source sent, as nearly as the file allows.
import type { Column } from "../column.ts";
import type { ByteSource } from "../parquet/reading/file.ts";
import { endingOf } from "../stored/index.ts";
import { plainBytesOf } from "../stored/lines.ts";
import { csvRecords, jsonlRecords } from "./lines.ts";
import type { TableNames } from "./parquet.ts";

export interface RecordOptions {
  /** The stream's current columns. */
  declared: readonly Column[];
  /** Whether CSV was written with `escape_formulas`. */
  escapesFormulas?: boolean;
  /** For a table's file. */
  tableNames?: TableNames;
}

const GZIP_MAGIC = "\x1f\x8b";

/**
 * Gives every row in order, one or more whole lines at a time. A line is JSON with the record in `_airbyte_data`,
 * and its time in `_airbyte_emitted_at` or `_airbyte_extracted_at`. It loads only the libraries that it needs.
 */
export async function* recordLines(
  name: string,
  file: ByteSource,
  { declared, escapesFormulas = false, tableNames }: RecordOptions,
): AsyncGenerator<Buffer> {
  const ending = tableNames ? ".parquet" : await endingFor(name, file);
  if (file.size === 0 && ending !== ".jsonl") throw new Error("it is empty");
  if (ending === ".avro") yield* (await import("./avro.ts")).avroRecords(file, declared);
  else if (ending === ".parquet")
    yield* (await import("./parquet.ts")).parquetRecords(file, declared, tableNames);
  else {
    const chunks = plainBytesOf(file, ending.endsWith(".gz"));
    yield* ending.startsWith(".csv")
      ? csvRecords(chunks, declared, escapesFormulas)
      : jsonlRecords(chunks, declared);
  }
}

/** A file name pattern may leave the extension out. */
export async function endingFor(name: string, file: ByteSource): Promise<string> {
  const named = endingOf(name);
  if (named) return named;
  const start = (await file.read(0, 4)).toString("latin1");
  if (start === "PAR1") return ".parquet";
  if (start === "Obj\x01") return ".avro";
  if (!start.startsWith(GZIP_MAGIC)) return start.startsWith('"') ? ".csv" : ".jsonl";
  for await (const chunk of plainBytesOf(file, true))
    if (chunk.toString("latin1", 0, 1) === '"') return ".csv.gz";
    else break;
  return ".jsonl.gz";
}
