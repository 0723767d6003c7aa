import { randomBytes } from "node:crypto";
import { ConfigError, messageOf, once, TransientError } from "@gapless/core";
import { checkAccess } from "@gapless/storage";
import * as z from "zod";
import { checkedMetadata } from "../metadata/metadata.ts";
import type { Field } from "../metadata/schema.ts";
import { requirementsOf, type Update } from "../metadata/updates.ts";
import { plainAddress, type Stores } from "../stores.ts";
import { type Catalog, type CommitOutcome, fullName, type TableName, type TableVersion } from "./catalog.ts";
import {
  type Action,
  hasStatus,
  InDoubt,
  RestClient,
  type RestRequest,
  type RestService,
} from "./rest-client.ts";

const Settings = z.object({ prefix: z.string().nullish() }).nullish();
const CatalogConfig = z.object({ defaults: Settings, overrides: Settings });
const LoadedTable = z.object({ "metadata-location": z.string().nullish(), metadata: z.looseObject({}) });

/** A catalog that speaks Iceberg's REST protocol. It keeps the metadata; all other files go straight to the store. */
export class RestCatalog implements Catalog {
  readonly dropsColumnsFirst: boolean;
  readonly #service: RestService;
  readonly #client: RestClient;
  readonly #stores: Stores;
  readonly #namespacesPath = once(() => this.#findNamespacesPath());

  constructor(service: RestService, stores: Stores, patienceMs?: number) {
    this.dropsColumnsFirst = service.dropsColumnsFirst;
    this.#service = service;
    this.#client = new RestClient(service, patienceMs);
    this.#stores = stores;
  }

  async load(table: TableName): Promise<TableVersion | undefined> {
    const answer = await unless(
      404,
      this.#client.send(await this.#onTable("read the table", "GET", table), [404]),
    );
    return answer === undefined ? undefined : this.#versionIn(answer, table);
  }

  async create(table: TableName, fields: Field[], properties: Record<string, string>): Promise<TableVersion> {
    const { namespace, name } = table;
    const request: RestRequest = {
      action: "create the table",
      subject: fullName(table),
      method: "POST",
      path: `${await this.#namespacesPath()}/${namespace}/tables`,
      body: {
        name,
        schema: { type: "struct", "schema-id": 0, fields },
        properties: { ...properties, "format-version": "2" },
      },
    };
    // The table is tried first, since many who may create tables may not create namespaces.
    const created = this.#client.send(request, [404, 409]).catch(async (error: unknown) => {
      if (!hasStatus(error, 404)) throw error;
      await this.#createNamespace(namespace);
      return this.#client.send(request, [409]);
    });
    const answer = await unless(409, created);
    const version = answer === undefined ? await this.load(table) : this.#versionIn(answer, table);
    if (version) return version;
    throw new ConfigError(
      `${this.#service.name} says that ${fullName(table)} exists, but has no such table. Drop or rename the view that has this name.`,
    );
  }

  async commit(table: TableName, base: TableVersion, updates: readonly Update[]): Promise<CommitOutcome> {
    const body = { requirements: requirementsOf(base.metadata, updates), updates: updates.flatMap(oneByOne) };
    const request = { ...(await this.#onTable("commit to the table", "POST", table)), body };
    try {
      const answer = await this.#client.sendOnce(request, [400, 404, 409]);
      if (!LoadedTable.safeParse(answer).success) return { is: "unknown", cause: "the answer held no table" };
      return { is: "committed", version: this.#versionIn(answer, table) };
    } catch (error) {
      if (error instanceof InDoubt) return { is: "unknown", cause: error.message };
      // After a commit to a branch that we did not know of, only the sequence number gives it away.
      if (hasStatus(error, 400) && !/sequence number/i.test(error.message))
        throw this.#client.refusal(request, error);
      if (hasStatus(error, 400, 404, 409)) return { is: "conflict", cause: error.message };
      throw error;
    }
  }

  /** Only a real table shows every privilege, and where the catalog will want the files. */
  async check(namespace: string, warn: (message: string) => void): Promise<void> {
    const table = { namespace, name: `gapless_check_${randomBytes(6).toString("hex")}` };
    const created = await this.create(table, [{ id: 1, name: "id", required: false, type: "long" }], {});
    let latest: TableVersion | undefined = created;
    try {
      latest = await this.load(table);
      const outcome = await this.commit(table, created, [
        { action: "set-properties", updates: { checked: "true" } },
      ]);
      if (outcome.is !== "committed")
        throw new TransientError(
          `${this.#service.name} failed on a test commit (${outcome.cause}). Try again later.`,
        );
      latest = outcome.version;
      const { store, key } = await this.#stores.at(`${plainAddress(created.metadata.location)}/data`);
      await checkAccess(store, key);
    } finally {
      await this.#drop(table, [created.address, latest?.address]).catch((error: unknown) =>
        warn(
          `The test table ${fullName(table)} could not be cleared away, which a sync does not need. ${messageOf(error)}`,
        ),
      );
    }
  }

  /** Polaris refuses to purge unless it is set up for it, so the files are deleted here. */
  async #drop(table: TableName, files: readonly (string | undefined)[]): Promise<void> {
    await unless(404, this.#client.send(await this.#onTable("drop the table", "DELETE", table), [404]));
    for (const address of new Set(files)) if (address) await this.#stores.delete(address);
  }

  async #createNamespace(namespace: string): Promise<void> {
    const request: RestRequest = {
      action: "create the namespace",
      subject: namespace,
      method: "POST",
      path: await this.#namespacesPath(),
      body: { namespace: [namespace], properties: {} },
    };
    await unless(409, this.#client.send(request, [409]));
  }

  async #findNamespacesPath(): Promise<string> {
    const { name, uri, warehouses } = this.#service;
    let refusal: ConfigError | undefined;
    for (const warehouse of warehouses) {
      const path = warehouse ? `config?${new URLSearchParams({ warehouse })}` : "config";
      const request: RestRequest = {
        action: "read the catalog",
        subject: warehouse ?? `at ${uri}`,
        method: "GET",
        path,
      };
      try {
        const config = CatalogConfig.safeParse(await this.#client.send(request, [400, 403, 404])).data;
        const prefix = config?.overrides?.prefix ?? config?.defaults?.prefix ?? this.#service.prefix;
        return prefix ? `${prefix}/namespaces` : "namespaces";
      } catch (error) {
        if (!hasStatus(error, 400, 403, 404)) throw error;
        refusal ??= this.#client.refusal(request, error);
      }
    }
    throw refusal ?? new Error(`${name} was given no warehouse to ask for`);
  }

  async #onTable(action: Action, method: RestRequest["method"], table: TableName): Promise<RestRequest> {
    const path = `${await this.#namespacesPath()}/${table.namespace}/tables/${table.name}`;
    return { action, subject: fullName(table), method, path };
  }

  #versionIn(answer: unknown, table: TableName): TableVersion {
    const loaded = LoadedTable.safeParse(answer).data;
    if (loaded)
      return {
        metadata: checkedMetadata(loaded.metadata, fullName(table)),
        address: loaded["metadata-location"] ?? undefined,
      };
    throw new ConfigError(
      `${this.#service.name} answered for ${fullName(table)} with something that is no table. Check that ${this.#service.uri} is an Iceberg REST catalog.`,
    );
  }
}

/** Servers built on older versions of Iceberg take only one snapshot in a removal. */
function oneByOne(update: Update): Update[] {
  if (update.action !== "remove-snapshots") return [update];
  return update["snapshot-ids"].map((id) => ({ ...update, "snapshot-ids": [id] }));
}

async function unless(status: number, answer: Promise<unknown>): Promise<unknown> {
  try {
    return await answer;
  } catch (error) {
    if (hasStatus(error, status)) return undefined;
    throw error;
  }
}
