import type { ConfiguredStream } from "@gapless/core";
import type { StreamShape } from "@gapless/formats";
import { ADDITIONAL_PROPERTIES, dataColumns } from "@gapless/formats/columns";
import type { SinkConfig } from "./config.ts";

/** What a format needs to know of a stream. It warns where the catalog leaves a format without its columns. */
export function shapeOf(
  { stream, sync_id, generation_id }: ConfiguredStream,
  config: SinkConfig,
  warn: (message: string) => void,
): StreamShape {
  const columns = dataColumns(stream.json_schema);
  if (columns.length === 0 && needsColumns(config)) warn(withoutColumns(stream.name));
  return {
    name: stream.name,
    columns,
    metadata: config.metadata_columns,
    syncId: sync_id ?? 0,
    generationId: generation_id ?? 0,
  };
}

export function withoutColumns(stream: string): string {
  return (
    `The catalog gives the stream "${stream}" no "json_schema" with properties, so its files have no data columns and every field goes into ${ADDITIONAL_PROPERTIES}. ` +
    "Give what the source's discover command prints as --catalog."
  );
}

function needsColumns({ format }: SinkConfig): boolean {
  if (format?.format_type === "CSV") return format.flattening === "Root level flattening";
  return format?.format_type === "Avro" || format?.format_type === "Parquet";
}
