// Turns a config into the catalog and the stores that it names. Nothing here makes a request.
import { ConfigError, isObject, jsonIn, type Secrets } from "@gapless/core";
import { absolutePath, type Credential, gcsFields, openStore } from "@gapless/storage";
import type { Catalog } from "./catalogs/catalog.ts";
import { FilesystemCatalog } from "./catalogs/filesystem.ts";
import { RestCatalog } from "./catalogs/rest.ts";
import type { RestService } from "./catalogs/rest-client.ts";
import { bigLakeService, polarisService, restService } from "./catalogs/services.ts";
import type { LakeConfig } from "./config.ts";
import { plainAddress, Stores } from "./stores.ts";

export interface Lake {
  catalog: Catalog;
  stores: Stores;
  /** Missing for the catalog without a server. */
  service?: RestService;
}

export interface LakeSettings {
  /** Shortens the time for which a failing request is retried. */
  patienceMs?: number;
  /** Loading a table then repairs nothing. */
  onlyReads?: boolean;
}

export function openLake(
  config: LakeConfig,
  secrets: Secrets,
  { patienceMs, onlyReads = false }: LakeSettings = {},
): Lake {
  const credential = credentialOf(config);
  const endpoint = config.gcs_endpoint && new URL(config.gcs_endpoint).origin;
  const stores = new Stores((gcs_bucket_name) =>
    openStore({ gcs_bucket_name, gcs_bucket_path: "", credential, endpoint }, patienceMs),
  );
  const rest = (service: RestService): Lake => ({
    catalog: new RestCatalog(service, stores, patienceMs),
    stores,
    service,
  });
  const chosen = config.catalog_type;
  switch (chosen.catalog_type) {
    case "FILESYSTEM":
      return { catalog: new FilesystemCatalog(warehouseOf(config).address, stores, onlyReads), stores };
    case "POLARIS":
      return rest(polarisService(chosen, secrets));
    case "REST":
      return rest(restService(chosen, secrets));
    case "BIGLAKE":
      return rest(bigLake(config, chosen.catalog_name, secrets));
  }
}

function credentialOf({ service_account_json, credential }: LakeConfig): Credential {
  if (service_account_json && credential)
    throw new ConfigError('The config has both "service_account_json" and "credential". Remove one.');
  if (service_account_json) return { credential_type: "SERVICE_ACCOUNT", service_account_json };
  return credential ?? { credential_type: "APPLICATION_DEFAULT" };
}

function warehouseOf({ warehouse_location: typed }: LakeConfig): { address: string; bucket?: string } {
  const [, scheme, rest = ""] = /^([a-z][a-z0-9]+):\/+(.*)$/is.exec(plainAddress(typed)) ?? [];
  if (!scheme) return { address: absolutePath(plainAddress(typed)) };
  const [bucket, ...folders] = rest.split("/").filter((folder) => folder !== "");
  if (scheme.toLowerCase() === "gs" && gcsFields.gcs_bucket_name.safeParse(bucket).success)
    return { address: ["gs:/", bucket, ...folders].join("/"), bucket };
  throw new ConfigError(
    '"warehouse_location" is neither a folder nor a bucket\'s address. Write it like gs://my-lake/warehouse.',
  );
}

function bigLake(config: LakeConfig, catalog: string, secrets: Secrets): RestService {
  const credential = credentialOf(config);
  if (credential.credential_type === "HMAC_KEY")
    throw new ConfigError('BigLake takes no HMAC key. Give "service_account_json" in place of "credential".');
  const key = "service_account_json" in credential ? jsonIn(credential.service_account_json) : undefined;
  const project = config.gcp_project_id ?? (isObject(key) ? key.project_id : undefined);
  if (typeof project !== "string" || !/^[\w.:-]+$/.test(project))
    throw new ConfigError(
      'BigLake needs a project, and no service account key names one. Set "gcp_project_id".',
    );
  const bucket = config.gcs_bucket_name ?? warehouseOf(config).bucket;
  if (!bucket)
    throw new ConfigError('BigLake needs a bucket. Write "warehouse_location" like gs://my-lake/warehouse.');
  return bigLakeService({ project, catalog, bucket, credential }, secrets);
}
