import { ConfigError, isObject, type JsonObject, parseConfig } from "@gapless/core";
import { gcsFields, localFields, type ObjectStore, openStore } from "@gapless/storage";
import * as z from "zod";

export const FORMATS = ["jsonl", "csv", "avro", "parquet"] as const;
export type Format = (typeof FORMATS)[number];

const FORMAT_CONFIGS: Record<Format, JsonObject> = {
  jsonl: { format_type: "JSONL" },
  csv: { format_type: "CSV" },
  avro: { format_type: "Avro", compression_codec: { codec: "snappy" } },
  parquet: { format_type: "Parquet", compression_codec: "SNAPPY" },
};

export interface Destination {
  connector: "destination-gcs" | "destination-local";
  config: JsonObject;
  open(): Promise<ObjectStore>;
}

/** `to` is a gs:// address or an absolute path. `further` is the file's `destination`, which goes on top. */
export function destinationOf(to: string, format: Format | undefined, further: JsonObject): Destination {
  const given = isObject(further.format) ? further.format : {};
  const named = FORMATS.find((each) => each === String(given.format_type).toLowerCase());
  if (format && named && format !== named) {
    throw new ConfigError(`"format" is ${format}, but "destination.format" is ${named}. Remove one of them.`);
  }
  const shared = { ...further, format: { ...FORMAT_CONFIGS[format ?? named ?? "jsonl"], ...given } };
  const [, scheme, bucket, path] = /^(\w{2,}):\/*([^/]*)\/?(.*)$/s.exec(to) ?? [];
  if (scheme === undefined) return destination("destination-local", { ...shared, destination_path: to });
  if (scheme.toLowerCase() !== "gs") {
    throw new ConfigError(
      `"to" starts with ${scheme}:, which is not supported. Give gs://bucket/path or a folder.`,
    );
  }
  const credential = { credential_type: "APPLICATION_DEFAULT" };
  return destination("destination-gcs", {
    credential,
    ...shared,
    gcs_bucket_name: bucket,
    gcs_bucket_path: path,
  });
}

function destination(connector: Destination["connector"], config: JsonObject): Destination {
  const findings = { secret: (): void => {}, unknownField: (): void => {} };
  const open = (): Promise<ObjectStore> =>
    openStore(
      connector === "destination-gcs"
        ? parseConfig({ config: z.object(gcsFields) }, config, findings).config
        : parseConfig({ config: z.object(localFields) }, config, findings).config,
      // Someone is waiting, and the lock's lease is short.
      PATIENCE_MS,
    );
  return { connector, config, open };
}

const PATIENCE_MS = 30_000;
