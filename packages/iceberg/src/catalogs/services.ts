// How each kind of REST catalog is addressed and signed in to, and what its privileges are called.
import {
  type AccessToken,
  ConfigError,
  expectShape,
  fetchText,
  isObject,
  jsonIn,
  messageOf,
  type Secrets,
  serviceOrigin,
} from "@gapless/core";
import type { Credential } from "@gapless/storage";
import * as z from "zod";
import { type Action, CatalogError, type RestService } from "./rest-client.ts";

export interface RestSettings {
  server_uri: string;
  catalog_name?: string | undefined;
  token?: string | undefined;
  client_id?: string | undefined;
  client_secret?: string | undefined;
  scope?: string | undefined;
  realm?: string | undefined;
}

export interface BigLakeSettings {
  project: string;
  catalog: string;
  bucket: string;
  credential: Exclude<Credential, { credential_type: "HMAC_KEY" }>;
}

const TokenAnswer = z.object({ access_token: z.string(), expires_in: z.coerce.number().nullish() });

const POLARIS_PRIVILEGES: Record<Action, string> = {
  "read the catalog": "CATALOG_READ_PROPERTIES",
  "create the namespace": "NAMESPACE_CREATE",
  "read the table": "TABLE_READ_PROPERTIES",
  "create the table": "TABLE_CREATE",
  "commit to the table": "TABLE_WRITE_DATA and TABLE_WRITE_PROPERTIES",
  "drop the table": "TABLE_DROP",
};
const BIGLAKE_PERMISSIONS: Record<Action, string> = {
  "read the catalog": "biglake.catalogs.get",
  "create the namespace": "biglake.namespaces.create",
  "read the table": "biglake.tables.get",
  "create the table": "biglake.tables.create",
  "commit to the table": "biglake.tables.update",
  "drop the table": "biglake.tables.delete",
};

export function restService(settings: RestSettings, secrets: Secrets): RestService {
  const { catalog_name, token, client_id, client_secret, scope = "catalog", realm } = settings;
  const uri = settings.server_uri.replace(/\/+$/, "").replace(/\/v1$/, "");
  const headers: Record<string, string> = realm ? { "polaris-realm": realm } : {};
  const requestToken = async (signal: AbortSignal): Promise<AccessToken> => {
    const form = {
      grant_type: "client_credentials",
      client_id: client_id ?? "",
      client_secret: client_secret ?? "",
      scope,
    };
    const answer = await fetchText(`${uri}/v1/oauth/tokens`, {
      method: "POST",
      headers: { ...headers, "content-type": "application/x-www-form-urlencoded" },
      body: String(new URLSearchParams(form)),
      signal,
    });
    if (answer.status >= 300) throw new CatalogError(answer);
    const { access_token, expires_in } = expectShape(TokenAnswer, jsonIn(answer.text));
    secrets.add(access_token);
    return {
      value: access_token,
      expiresAt: expires_in ? Date.now() + Number(expires_in) * 1000 : undefined,
    };
  };
  return {
    name: "The catalog",
    uri,
    warehouses: [catalog_name],
    headers,
    signIn: client_secret ? requestToken : token ? async () => ({ value: token }) : undefined,
    signInAdvice: client_secret
      ? 'Check "server_uri", "client_id", "client_secret" and "scope".'
      : 'Give a valid "token", or "client_id" and "client_secret".',
    privilegeAdvice: (action) => `Grant this client the privilege to ${action}.`,
    dropsColumnsFirst: false,
  };
}

export function polarisService(settings: RestSettings, secrets: Secrets): RestService {
  return {
    ...restService({ ...settings, scope: settings.scope ?? "PRINCIPAL_ROLE:ALL" }, secrets),
    name: "Polaris",
    signInAdvice:
      'Check "client_id" and "client_secret", that "server_uri" ends in /api/catalog, and whether the server needs a "realm".',
    privilegeAdvice: (action) =>
      `Grant ${POLARIS_PRIVILEGES[action]} to a catalog role of this principal. CATALOG_MANAGE_CONTENT covers all that a sync does.`,
  };
}

export function bigLakeService(
  { project, catalog, bucket, credential }: BigLakeSettings,
  secrets: Secrets,
): RestService {
  const prefix = `projects/${project}/catalogs/${catalog}`;
  const signInAdvice = "Check that the service account and its key still exist.";
  return {
    name: "BigLake",
    uri: `${serviceOrigin("https://biglake.googleapis.com")}/iceberg/v1/restcatalog`,
    // A catalog that belongs to a bucket has the bucket's name, and is asked for by it.
    warehouses: [...(catalog === bucket ? [] : [`bl://${prefix}`]), `gs://${bucket}`],
    prefix,
    headers: { "x-goog-user-project": project },
    async signIn(signal) {
      const { requestToken } = await import("@gapless/storage/sign-in");
      try {
        const token = await requestToken(
          credential,
          "https://www.googleapis.com/auth/cloud-platform",
          signal,
        );
        secrets.add(token.value);
        return token;
      } catch (error) {
        if (!isObject(error) || ![400, 401, 403].includes(Number(error.status))) throw error;
        throw new ConfigError(`The sign-in to BigLake was refused (${messageOf(error)}). ${signInAdvice}`);
      }
    },
    signInAdvice,
    privilegeAdvice: (action) =>
      `It needs ${BIGLAKE_PERMISSIONS[action]}. Enable the BigLake API in the project ${project}, and grant roles/biglake.editor and roles/serviceusage.serviceUsageConsumer there.`,
    dropsColumnsFirst: true,
  };
}
