import { FormatConfig } from "@gapless/formats";
import * as z from "zod";
import { DEFAULT_FILE_NAME, DEFAULT_PATH } from "./patterns.ts";

const LONGEST_INTERVAL_SECONDS = 86_400;

/** The config fields that every destination has, whatever its store. */
export const sinkFields = {
  format: FormatConfig.optional().meta({
    title: "Output format",
    description: "JSON Lines with GZIP unless given.",
  }),
  metadata_columns: z.enum(["classic", "v2"]).default("classic").meta({
    title: "Metadata columns",
    description:
      "classic: _airbyte_ab_id and _airbyte_emitted_at, as Airbyte's GCS destination 0.4 writes them. v2: the four columns of its 1.x.",
  }),
  gcs_path_format: z.string().default(DEFAULT_PATH).meta({
    title: "Path format",
    description:
      "The start of each file's name, under the destination's path. It may use ${NAMESPACE}, ${STREAM_NAME}, ${YEAR}, ${MONTH}, ${DAY}, ${HOUR}, ${MINUTE}, ${SECOND}, ${MILLISECOND}, ${EPOCH}, ${UUID} and ${SYNC_ID}.",
  }),
  file_name_pattern: z.string().default(DEFAULT_FILE_NAME).meta({
    title: "File name pattern",
    description:
      "Follows the path format directly. It may use {part_number}, {format_extension}, {date}, {date:yyyy_MM}, {timestamp} and {sync_id}.",
  }),
  max_file_size_mb: z.number().positive().default(200).meta({
    title: "Largest file (MB)",
    description: "A stream's next part starts before a file passes about this size.",
  }),
  flush_interval_seconds: z.number().positive().max(LONGEST_INTERVAL_SECONDS).default(300).meta({
    title: "Flush interval (seconds)",
    description:
      "The longest that a state waits before the records it covers are stored. Shorter means more files.",
  }),
};

export type SinkConfig = z.output<z.ZodObject<typeof sinkFields>>;
