import * as z from "zod";
import { ConfigError } from "../errors.ts";
import { readJsonFile } from "../input/files.ts";
import { describeIssue } from "../input/issues.ts";

// PyAirbyte writes an explicit null for every field that it does not use.
const ConfiguredStream = z.object({
  stream: z.object({
    name: z.string(),
    namespace: z.string().nullish(),
    json_schema: z.record(z.string(), z.unknown()).nullish(),
  }),
  sync_mode: z.enum(["full_refresh", "incremental"]).nullish(),
  destination_sync_mode: z.enum(["append", "overwrite", "append_dedup", "update", "soft_delete"]).nullish(),
  primary_key: z.array(z.array(z.string())).nullish(),
  generation_id: z.int().nullish(),
  minimum_generation_id: z.int().nullish(),
  sync_id: z.int().nullish(),
});
export type ConfiguredStream = z.output<typeof ConfiguredStream>;

const ConfiguredCatalog = z.object({ streams: z.array(ConfiguredStream) });

export async function readCatalog(path: string): Promise<ConfiguredStream[]> {
  const content = await readJsonFile(path, "catalog");
  const catalog = ConfiguredCatalog.safeParse(content);
  if (catalog.success) return catalog.data.streams;
  throw new ConfigError(
    `The catalog ${path} is not a configured catalog: ${describeIssue(catalog.error, content)}. It should look like ` +
      '{"streams":[{"stream":{"name":"..."},"sync_mode":"incremental","destination_sync_mode":"append"}]}.',
  );
}
