// The config of Airbyte's connector of this name, with two more catalogs and fewer required fields.
import { LakeConfig, MAIN } from "@gapless/iceberg";
import { sinkFields } from "@gapless/sink";
import * as z from "zod";

/** Airbyte's name for the branch on which a replacement is gathered. */
export const STAGING = "airbyte_staging";

export const IGNORED_FIELDS = ["iceberg_delete_file_type"];

export const Config = LakeConfig.extend({
  gcp_location: z.string().optional().meta({
    title: "Location",
    description: "Has no effect: buckets and catalogs are found by their names.",
  }),
  main_branch_name: z
    .string()
    .refine((name) => name !== STAGING, "must not be the branch on which overwrites are gathered")
    .default(MAIN)
    .meta({
      title: "Main branch",
      description: "The branch that syncs write to. Readers see main unless they ask for another.",
    }),
  max_file_size_mb: sinkFields.max_file_size_mb,
  flush_interval_seconds: sinkFields.flush_interval_seconds,
}).meta({ title: "GCS Data Lake" });
export type Config = z.output<typeof Config>;
