import { isObject } from "@gapless/core";
import * as z from "zod";

const flattening = z.enum(["No flattening", "Root level flattening"]).default("No flattening").meta({
  title: "Flattening",
  description: "Keep each record whole in _airbyte_data, or give each top-level field its own column.",
});

const compression = z
  .discriminatedUnion("compression_type", [
    z.object({ compression_type: z.literal("GZIP") }).meta({ title: "GZIP" }),
    z.object({ compression_type: z.literal("No Compression") }).meta({ title: "No Compression" }),
  ])
  .optional()
  .meta({ title: "Compression", description: "GZIP unless given. It adds .gz to the file name." });

const bigquery_safe = z.boolean().default(false).meta({
  title: "Safe for BigQuery",
  description:
    "Write only the names, types and values that BigQuery loads, and keep the rest as JSON text. This changes some columns.",
});

function level(lowest: number, highest: number, usual: number): z.ZodDefault<z.ZodInt> {
  return z.int().min(lowest).max(highest).default(usual).meta({
    title: "Compression level",
    description: "A higher level makes smaller files and takes longer.",
  });
}

function size(title: string, description: string, usual: number): z.ZodDefault<z.ZodInt> {
  return z.int().min(1).default(usual).meta({ title, description });
}

export const AvroCodec = z.discriminatedUnion("codec", [
  z.object({ codec: z.literal("no compression") }).meta({ title: "No Compression" }),
  z.object({ codec: z.literal("Deflate"), compression_level: level(0, 9, 0) }).meta({ title: "Deflate" }),
  z.object({ codec: z.literal("bzip2") }).meta({ title: "bzip2" }),
  z.object({ codec: z.literal("xz"), compression_level: level(0, 9, 6) }).meta({ title: "xz" }),
  z
    .object({
      codec: z.literal("zstandard"),
      compression_level: level(-5, 22, 3),
      include_checksum: z
        .boolean()
        .default(false)
        .meta({ title: "Include checksum", description: "Add a checksum to each block." }),
    })
    .meta({ title: "zstandard" }),
  z.object({ codec: z.literal("snappy") }).meta({ title: "snappy" }),
]);
export type AvroCodec = z.output<typeof AvroCodec>;

export const ParquetConfig = z.object({
  format_type: z.literal("Parquet"),
  // LZO stays a choice so that a config which has it is told what to use instead.
  compression_codec: z
    .enum(["UNCOMPRESSED", "SNAPPY", "GZIP", "LZO", "BROTLI", "LZ4", "ZSTD"])
    .default("UNCOMPRESSED")
    .meta({ title: "Compression codec", description: "LZ4 is written as LZ4_RAW. LZO is not supported." }),
  block_size_mb: size(
    "Row group size (MB)",
    "An upper bound. Row groups also end where the memory budget requires it.",
    128,
  ),
  max_padding_size_mb: z
    .int()
    .min(0)
    .default(8)
    .meta({ title: "Max padding size (MB)", description: "Has no effect: row groups are never padded." }),
  page_size_kb: size("Page size (KB)", "The size of a data page before compression.", 1024),
  dictionary_page_size_kb: size(
    "Dictionary page size (KB)",
    "A column whose dictionary would be larger is written without one.",
    1024,
  ),
  dictionary_encoding: z
    .boolean()
    .default(true)
    .meta({ title: "Dictionary encoding", description: "Store repeated values once per row group." }),
  bigquery_safe,
});
export type ParquetConfig = z.output<typeof ParquetConfig>;

export const FormatConfig = z.discriminatedUnion("format_type", [
  z
    .object({ format_type: z.literal("JSONL"), flattening, compression, bigquery_safe })
    .meta({ title: "JSON Lines: newline-delimited JSON" }),
  z
    .object({
      format_type: z.literal("CSV"),
      flattening,
      compression,
      escape_formulas: z.boolean().default(false).meta({
        title: "Escape formulas",
        description:
          "Put an apostrophe before text that a spreadsheet would run as a formula. This changes those cells.",
      }),
      bigquery_safe,
    })
    .meta({ title: "CSV: Comma-Separated Values" }),
  z
    .object({
      format_type: z.literal("Avro"),
      compression_codec: AvroCodec.optional().meta({
        title: "Compression codec",
        description: "None unless given. BigQuery loads Deflate, snappy and zstandard.",
      }),
      bigquery_safe,
    })
    .meta({ title: "Avro: Apache Avro" }),
  ParquetConfig.meta({ title: "Parquet: Columnar Storage" }),
]);
export type FormatConfig = z.output<typeof FormatConfig>;

/** Takes the forms that Airbyte's older configs have, and a bare name where an object is due. */
export function upgradeFormat(saved: unknown): unknown {
  if (typeof saved === "string" && saved.trim()) return { format_type: saved };
  if (!isObject(saved)) return saved;
  const { part_size_mb: _unused, ...format } = saved;
  if (isObject(format.compression) && format.compression.compression_type == null) delete format.compression;
  if (typeof format.compression === "string") format.compression = { compression_type: format.compression };
  if (typeof format.compression_codec === "string" && /avro/i.test(String(format.format_type))) {
    format.compression_codec = { codec: format.compression_codec };
  }
  return format;
}
