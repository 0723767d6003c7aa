// The catalog without a server: whoever creates a table's next numbered metadata file has committed.
import { realpath } from "node:fs/promises";
import { gunzipSync } from "node:zlib";
import { ConfigError } from "@gapless/core";
import { checkAccess } from "@gapless/storage";
import { parseExactly, printExactly } from "../metadata/json.ts";
import {
  checkedMetadata,
  firstMetadata,
  type Metadata,
  numberProperty,
  unsafeTable,
} from "../metadata/metadata.ts";
import type { Field } from "../metadata/schema.ts";
import { applyUpdates, type Update } from "../metadata/updates.ts";
import { decoding, plainAddress, type Stores } from "../stores.ts";
import { type Catalog, type CommitOutcome, fullName, type TableName, type TableVersion } from "./catalog.ts";

const VERSION_FILE = /\/v(\d+)(?:\.gz)?\.metadata\.json$/;
const HINT = "version-hint.text";
const USUAL_VERSIONS_KEPT = 100;

const numberOf = (address: string | undefined): number => Number(VERSION_FILE.exec(address ?? "")?.[1] ?? 0);
const versionsKept = (metadata: Metadata): number =>
  Math.max(1, numberProperty(metadata, "write.metadata.previous-versions-max") ?? USUAL_VERSIONS_KEPT);

export class FilesystemCatalog implements Catalog {
  readonly dropsColumnsFirst = false;
  readonly #warehouse: string;
  readonly #stores: Stores;
  readonly #onlyReads: boolean;

  /** `warehouse` is an absolute path or a `gs://` address. */
  constructor(warehouse: string, stores: Stores, onlyReads: boolean) {
    this.#warehouse = plainAddress(warehouse);
    this.#stores = stores;
    this.#onlyReads = onlyReads;
  }

  async load(table: TableName): Promise<TableVersion | undefined> {
    const address = (await this.#versions(table)).at(-1);
    if (!address) return undefined;
    const bytes = await this.#stores.read(address);
    const json = await decoding(address, async () =>
      parseExactly(String(address.endsWith(".gz.metadata.json") ? gunzipSync(bytes) : bytes)),
    );
    const metadata = checkedMetadata(json, fullName(table));
    if (!(await isSamePlace(metadata.location, this.#location(table)))) {
      throw new ConfigError(
        `The table in ${this.#location(table)} was made in ${metadata.location}, and names its files by that address. Put it back there, or choose another namespace.`,
      );
    }
    // A run may have died between its commit and the hint.
    if (!this.#onlyReads) await this.#moveHint(table, numberOf(address));
    return { metadata, address };
  }

  async create(table: TableName, fields: Field[], properties: Record<string, string>): Promise<TableVersion> {
    // Other catalogs name their files 00000-<uuid>.metadata.json.
    const others = await this.#stores.list(`${this.#location(table)}/metadata/0`);
    if (others.some(({ address }) => address.endsWith(".metadata.json")))
      throw unsafeTable(fullName(table), `${this.#location(table)} holds a table of another catalog`);
    const outcome = await this.#write(table, 1, firstMetadata(this.#location(table), fields, properties));
    const version = outcome.is === "committed" ? outcome.version : await this.load(table);
    if (version) return version;
    throw new ConfigError(
      `The table in ${this.#location(table)} vanished as it was made. Look for a program that removes files there.`,
    );
  }

  commit(
    table: TableName,
    { metadata, address = "" }: TableVersion,
    updates: readonly Update[],
  ): Promise<CommitOutcome> {
    const log = [
      ...metadata["metadata-log"],
      { "timestamp-ms": metadata["last-updated-ms"], "metadata-file": address },
    ];
    const next = applyUpdates(metadata, updates);
    return this.#write(table, numberOf(address) + 1, {
      ...next,
      "metadata-log": log.slice(-versionsKept(next)),
    });
  }

  async deleteOldVersions(table: TableName, { metadata, address }: TableVersion): Promise<void> {
    const oldestKept = numberOf(address) - versionsKept(metadata);
    if (oldestKept <= 1 || metadata.properties["write.metadata.delete-after-commit.enabled"] === "false")
      return;
    for (const old of await this.#versions(table))
      if (numberOf(old) < oldestKept) await this.#stores.delete(old);
  }

  async check(namespace: string): Promise<void> {
    const { store, key } = await this.#stores.at(`${this.#warehouse}/${namespace}`);
    await checkAccess(store, key);
  }

  #location({ namespace, name }: TableName): string {
    return `${this.#warehouse}/${namespace}/${name}`;
  }

  /** The addresses of the metadata files, the current one last. */
  async #versions(table: TableName): Promise<string[]> {
    const files = await this.#stores.list(`${this.#location(table)}/metadata/v`);
    return files
      .map(({ address }) => address)
      .filter((address) => VERSION_FILE.test(address))
      .sort((a, b) => numberOf(a) - numberOf(b));
  }

  async #write(table: TableName, number: number, metadata: Metadata): Promise<CommitOutcome> {
    const address = `${this.#location(table)}/metadata/v${number}.metadata.json`;
    const { store, key } = await this.#stores.at(address);
    if (!(await store.write(key, Buffer.from(printExactly(metadata)), null)))
      return { is: "conflict", cause: `another writer made ${address} first` };
    // The name may have been free only because upkeep had deleted that version long since.
    if (numberOf((await this.#versions(table)).at(-1)) > number)
      return { is: "unknown", cause: `the table has moved past ${address}` };
    await this.#moveHint(table, number);
    return { is: "committed", version: { metadata, address } };
  }

  /** Readers trust the hint, so it never moves back. A line end in it would break them. */
  async #moveHint(table: TableName, number: number): Promise<void> {
    const folder = `${this.#location(table)}/metadata`;
    const { store, key } = await this.#stores.at(`${folder}/${HINT}`);
    for (;;) {
      const hint = await store.read(key);
      const hinted = /^\d+$/.test(String(hint?.bytes)) ? Number(hint?.bytes) : 0;
      if (hinted === number) return;
      // A hint to a version that does not exist is left from a table that was here before.
      if (hinted > number && hinted <= numberOf((await this.#versions(table)).at(-1))) return;
      // Spark keeps a checksum beside a hint of its own, and would reject ours by it.
      if (!folder.startsWith("gs://")) await this.#stores.delete(`${folder}/.${HINT}.crc`);
      if (await store.write(key, Buffer.from(String(number)), hint?.version ?? null)) return;
    }
  }
}

async function isSamePlace(one: string, other: string): Promise<boolean> {
  const real = (address: string): Promise<string> =>
    realpath(plainAddress(address)).catch(() => plainAddress(address));
  return plainAddress(one) === other || (await real(one)) === (await real(other));
}
