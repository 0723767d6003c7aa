import type { ByteSource } from "../parquet/reading/file.ts";
import { endingFor, type RecordOptions } from "../records/index.ts";
import type { Editor } from "./editor.ts";

export type { Editor, RowChanges } from "./editor.ts";

/** Loads only the libraries that the file needs. */
export async function editorFor(name: string, file: ByteSource, options: RecordOptions): Promise<Editor> {
  const ending = options.tableNames ? ".parquet" : await endingFor(name, file);
  if (ending === ".avro") return (await import("./avro.ts")).avroEditor(options);
  if (ending === ".parquet") return (await import("./parquet.ts")).parquetEditor(options);
  const kind = { isCsv: ending.startsWith(".csv"), gzip: ending.endsWith(".gz") };
  return (await import("./lines.ts")).lineEditor(kind, options);
}
