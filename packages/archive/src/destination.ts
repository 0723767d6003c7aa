import { booleanIn, ConfigError, isObject, type JsonObject, parseConfig } from "@gapless/core";
import { gcsFields, type Location, localFields, type ObjectStore, openStore } from "@gapless/storage";
import * as z from "zod";

export const FORMATS = ["jsonl", "csv", "avro", "parquet"] as const;
export type Format = (typeof FORMATS)[number];
/** What a connection file's `format` may say. */
export const FORMAT_CHOICES = [...FORMATS, "iceberg"] as const;
export type FormatChoice = (typeof FORMAT_CHOICES)[number];

const FORMAT_CONFIGS: Record<Format, JsonObject> = {
  jsonl: { format_type: "JSONL" },
  csv: { format_type: "CSV" },
  avro: { format_type: "Avro", compression_codec: { codec: "snappy" } },
  parquet: { format_type: "Parquet", compression_codec: "SNAPPY" },
};

type StoreConnector = "destination-gcs" | "destination-local";

export interface Destination {
  connector: StoreConnector | "destination-gcs-data-lake";
  config: JsonObject;
  isInBucket: boolean;
  /** The name by which the archive knows its source. Tables and datasets are named after it. */
  source: string;
  /** The store at `to`, which has what the command line keeps beside the data. */
  open(): Promise<ObjectStore>;
}

/** Someone is waiting, and the lock's lease is short. */
export const PATIENCE_MS = 30_000;
const NO_FINDINGS = { secret: (): void => {}, unknownField: (): void => {} };

/** Whether each stream's parts lie in its own folder, named by their time. */
export function hasUsualNames({ config }: Destination): boolean {
  return !(
    config.gcs_path_format ||
    config.file_name_pattern ||
    String(config.gcs_bucket_path).includes("${")
  );
}

/** A switch in a destination's `format`, however it is spelled. */
export function isFormatOptionOn({ format }: JsonObject, name: "escape_formulas" | "bigquery_safe"): boolean {
  return isObject(format) && booleanIn(String(format[name]).trim()) === true;
}

export function escapesFormulas({ config }: Destination): boolean {
  return isFormatOptionOn(config, "escape_formulas");
}

export function writesTables({ connector }: Destination): boolean {
  return connector === "destination-gcs-data-lake";
}

/** `to` is a gs:// address or an absolute path. `further` is the file's `destination`, which goes on top. */
export function destinationOf(
  to: string,
  format: FormatChoice | undefined,
  further: JsonObject,
  source = "",
): Destination {
  if (format === "iceberg") return tablesAt(to, further, source);
  if (further.catalog_type)
    throw new ConfigError('"destination" names a catalog, which only tables have. Set "format" to iceberg.');
  const given = isObject(further.format) ? further.format : {};
  const named = FORMATS.find((each) => each === String(given.format_type).toLowerCase());
  if (format && named && format !== named) {
    throw new ConfigError(`"format" is ${format}, but "destination.format" is ${named}. Remove one of them.`);
  }
  const { connector, config } = storeAt(to, {
    ...further,
    format: { ...FORMAT_CONFIGS[format ?? named ?? "jsonl"], ...given },
  });
  return {
    connector,
    config,
    isInBucket: connector === "destination-gcs",
    source,
    open: () => openStore(locationOf(connector, config), PATIENCE_MS),
  };
}

function tablesAt(to: string, further: JsonObject, source: string): Destination {
  if (further.format)
    throw new ConfigError(
      '"format" is iceberg, to which "destination.format" does not apply. Remove one of them.',
    );
  const { service_account_json, credential, gcs_endpoint, catalog_type } = further;
  const key = service_account_json && { credential_type: "SERVICE_ACCOUNT", service_account_json };
  const store = storeAt(to, (credential ?? key) ? { credential: credential ?? key } : {});
  const endpoint = URL.parse(String(gcs_endpoint))?.origin;
  return {
    connector: "destination-gcs-data-lake",
    config: {
      namespace: source.replaceAll("-", "_"),
      warehouse_location: to,
      ...further,
      catalog_type:
        typeof catalog_type === "string"
          ? { catalog_type }
          : (catalog_type ?? { catalog_type: "FILESYSTEM" }),
    },
    isInBucket: store.connector === "destination-gcs",
    source,
    open: () => openStore({ ...locationOf(store.connector, store.config), endpoint }, PATIENCE_MS),
  };
}

function storeAt(to: string, further: JsonObject): { connector: StoreConnector; config: JsonObject } {
  const [, scheme, bucket, path] = /^(\w{2,}):\/*([^/]*)\/?(.*)$/s.exec(to) ?? [];
  if (scheme === undefined)
    return { connector: "destination-local", config: { ...further, destination_path: to } };
  if (scheme.toLowerCase() !== "gs") {
    throw new ConfigError(
      `"to" starts with ${scheme}:, which is not supported. Give gs://bucket/path or a folder.`,
    );
  }
  const credential = { credential_type: "APPLICATION_DEFAULT" };
  return {
    connector: "destination-gcs",
    config: { credential, ...further, gcs_bucket_name: bucket, gcs_bucket_path: path },
  };
}

function locationOf(connector: StoreConnector, config: JsonObject): Location {
  return connector === "destination-gcs"
    ? parseConfig({ config: z.object(gcsFields) }, config, NO_FINDINGS).config
    : parseConfig({ config: z.object(localFields) }, config, NO_FINDINGS).config;
}
