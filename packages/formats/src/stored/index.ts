import type { StoredFormat } from "./stored-format.ts";

export { LineFile } from "./line-file.ts";
export type { StoredRow } from "./stored-format.ts";

/** Such as ".jsonl.gz". Undefined for a name that none of the formats gives. */
export function endingOf(name: string): string | undefined {
  return /\.(?:(?:jsonl|csv)(?:\.gz)?|avro|parquet)$/.exec(name)?.[0];
}

/** Loads only the libraries that files with this ending need. */
export async function storedFormat(ending: string): Promise<StoredFormat> {
  if (ending === ".avro") return (await import("./avro.ts")).storedAvro;
  if (ending === ".parquet") return (await import("./parquet.ts")).storedParquet;
  const { storedCsv, storedJsonl } = await import("./lines.ts");
  return (ending.startsWith(".csv") ? storedCsv : storedJsonl)(ending.endsWith(".gz"));
}
