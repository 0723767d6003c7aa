// A REST catalog that signs in, routes and refuses as Polaris or BigLake document it.
import { randomBytes } from "node:crypto";
import { Accounts } from "../google/accounts.ts";
import { type StandInAnswer, type StandInRequest, type StandInServer, serve } from "../server.ts";
import { type CommitRequest, committed, newTable, Refused } from "./commits.ts";
import { parseWithIds, printWithIds, type TableField, type TableMetadata } from "./metadata.ts";

export interface CatalogStandIn extends StandInServer {
  /** The fields of a config that reaches this catalog. */
  config: { catalog_type: Record<string, string>; service_account_json?: string };
  /** By `namespace.name`. */
  tables: Map<string, TableMetadata>;
  /** Operations that the client has no privilege for, such as `createTable`. */
  forbidden: Set<string>;
  /** The realm that a Polaris server demands in a header. */
  realm?: string;
  tokenSeconds: number;
  expireTokens(): void;
  /** For use in `fault`: does the request's work, whatever the reply then is. */
  carryOut(request: StandInRequest): StandInAnswer;
}

const PROJECT = "dummy-project";
const CATALOG = "lake";
const CLIENT = { client_id: "dummy-client-id", client_secret: "dummy-client-secret" };
const BIGLAKE_LARGEST_METADATA = 2 ** 20;
const DIALECTS = {
  POLARIS: { root: "/api/catalog/v1/", warehouse: CATALOG, prefix: CATALOG },
  BIGLAKE: {
    root: "/iceberg/v1/restcatalog/v1/",
    warehouse: `bl://projects/${PROJECT}/catalogs/${CATALOG}`,
    prefix: `projects/${PROJECT}/catalogs/${CATALOG}`,
  },
};

const json = (body: unknown): StandInAnswer => ({
  body: printWithIds(body),
  headers: { "content-type": "application/json" },
});

/** `location` is the folder or the gs:// address under which it puts its tables. */
export async function startCatalog(kind: keyof typeof DIALECTS, location: string): Promise<CatalogStandIn> {
  const { root, warehouse, prefix } = DIALECTS[kind];
  const google = new Accounts();
  const polarisTokens = new Map<string, number>();
  const namespaces = new Set<string>();

  function polarisToken(form: URLSearchParams): StandInAnswer {
    if (form.get("grant_type") !== "client_credentials" || form.get("scope") !== "PRINCIPAL_ROLE:ALL")
      return { status: 400, json: { error: "invalid_scope", error_description: "The scope is invalid" } };
    if (Object.entries(CLIENT).some(([name, value]) => form.get(name) !== value))
      return {
        status: 401,
        json: { error: "unauthorized_client", error_description: "The client is not authorized" },
      };
    const access_token = `dummy-polaris-${randomBytes(12).toString("hex")}`;
    polarisTokens.set(`Bearer ${access_token}`, Date.now() + standIn.tokenSeconds * 1000);
    return { json: { access_token, token_type: "bearer", expires_in: standIn.tokenSeconds } };
  }

  function authenticate({ headers }: StandInRequest): void {
    const isKnown =
      kind === "POLARIS"
        ? (polarisTokens.get(headers.authorization ?? "") ?? 0) > Date.now()
        : google
            .grantOf(headers.authorization)
            ?.scopes.includes("https://www.googleapis.com/auth/cloud-platform");
    if (!isKnown) throw new Refused(401, "The token is missing or has expired");
    if (kind === "BIGLAKE" && headers["x-goog-user-project"] !== PROJECT)
      throw new Refused(403, "The API requires a quota project");
  }

  function allow(operation: string): void {
    if (standIn.forbidden.has(operation))
      throw new Refused(403, `The principal is not authorized for op ${operation}`);
  }

  function route(request: StandInRequest): StandInAnswer {
    const { method, path, headers, query } = request;
    const text = String(request.body);
    google.accessTokenSeconds = standIn.tokenSeconds;
    if (kind === "BIGLAKE" && path === "/token") return google.token(new URLSearchParams(text));
    if (standIn.realm && headers["polaris-realm"] !== standIn.realm)
      throw new Refused(404, "Missing or invalid realm");
    if (kind === "POLARIS" && path === `${root}oauth/tokens`) return polarisToken(new URLSearchParams(text));
    if (!path.startsWith(root)) throw new Refused(404, "No such route");
    authenticate(request);
    if (path === `${root}config`) {
      if (query.get("warehouse") !== warehouse) throw new Refused(404, "Unable to find warehouse");
      return json({ defaults: {}, overrides: { prefix } });
    }
    const [start, namespace, tables, name] = path.replace(`${root}${prefix}/`, "").split("/");
    if (start !== "namespaces") throw new Refused(404, "No such route");
    if (!namespace) return createNamespace(JSON.parse(text).namespace[0]);
    if (!namespaces.has(namespace)) throw new Refused(404, `Namespace does not exist: ${namespace}`);
    if (!tables) return json({ namespace: [namespace], properties: {} });
    return name ? onTable(method, `${namespace}.${name}`, text) : createTable(namespace, JSON.parse(text));
  }

  function createNamespace(namespace: string): StandInAnswer {
    allow("createNamespace");
    if (namespaces.has(namespace)) throw new Refused(409, `Namespace already exists: ${namespace}`);
    namespaces.add(namespace);
    return json({ namespace: [namespace], properties: {} });
  }

  function createTable(
    namespace: string,
    body: { name: string; schema: { fields: TableField[] }; properties: Record<string, string> },
  ): StandInAnswer {
    allow("createTable");
    const id = `${namespace}.${body.name}`;
    if (!/^\w+\.\w+$/.test(id)) throw new Refused(400, `Invalid table name: ${id}`);
    if (standIn.tables.has(id)) throw new Refused(409, `Table already exists: ${id}`);
    const suffix = kind === "BIGLAKE" ? `/${randomBytes(4).toString("hex")}` : "";
    return save(
      id,
      newTable(`${location}/${namespace}/${body.name}${suffix}`, body.schema.fields, body.properties),
    );
  }

  function onTable(method: string, id: string, text: string): StandInAnswer {
    const table = standIn.tables.get(id);
    if (!table) throw new Refused(404, `Table does not exist: ${id}`);
    allow({ GET: "loadTable", DELETE: "dropTable" }[method] ?? "updateTable");
    if (method === "GET") return save(id, table);
    if (method === "DELETE") return { status: standIn.tables.delete(id) ? 204 : 404 };
    const next = committed(table, parseWithIds<CommitRequest>(text));
    if (kind === "BIGLAKE") checkBigLakeLimits(table, next);
    return save(id, next);
  }

  function save(id: string, metadata: TableMetadata): StandInAnswer {
    standIn.tables.set(id, metadata);
    return json({
      "metadata-location": `${metadata.location}/metadata/${metadata["last-updated-ms"]}.metadata.json`,
      metadata,
    });
  }

  function carryOut(request: StandInRequest): StandInAnswer {
    try {
      return route(request);
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      return {
        status: error.status,
        json: { error: { message: error.message, type: "RESTException", code: error.status } },
      };
    }
  }

  const server = await serve(carryOut);
  const catalog_type = { catalog_type: kind, catalog_name: CATALOG };
  const standIn: CatalogStandIn = Object.assign(server, {
    config:
      kind === "POLARIS"
        ? { catalog_type: { ...catalog_type, server_uri: `${server.url}/api/catalog`, ...CLIENT } }
        : {
            catalog_type,
            service_account_json: JSON.stringify({
              ...JSON.parse(google.createServiceAccount([])),
              project_id: PROJECT,
            }),
          },
    tables: new Map(),
    forbidden: new Set<string>(),
    tokenSeconds: 3600,
    expireTokens(): void {
      polarisTokens.clear();
      google.expireAccessTokens();
    },
    carryOut,
  });
  return standIn;
}

function checkBigLakeLimits(before: TableMetadata, after: TableMetadata): void {
  if (printWithIds(after).length > BIGLAKE_LARGEST_METADATA)
    throw new Refused(400, "The table's metadata is too large");
  const [old = [], current = []] = [before, after].map(
    (table) => table.schemas[table["current-schema-id"]]?.fields,
  );
  if (current.some((field) => old.some(({ id, name }) => name === field.name && id !== field.id)))
    throw new Refused(400, "A column cannot be dropped and added in one commit");
}
