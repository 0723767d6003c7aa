import { randomUUID } from "node:crypto";
import { TransientError } from "@gapless/core";
import { type Content, crc32cOf } from "@gapless/storage";
import pLimit from "p-limit";
import {
  type Catalog,
  type CommitOutcome,
  fullName,
  type TableName,
  type TableVersion,
} from "./catalogs/catalog.ts";
import { type Entry, type Manifest, parseManifest, parseManifestList } from "./manifests/manifest.ts";
import type { Metadata, Snapshot } from "./metadata/metadata.ts";
import type { Update } from "./metadata/updates.ts";
import { decoding, plainAddress, type Stores } from "./stores.ts";

export const CONCURRENT_REQUESTS = 8;
/** Enough for the current snapshot, which each commit reads again. */
const MOST_REMEMBERED = 64;

/** The CRC-32C that a file's name tells, in base64. */
export function checksumInName(address: string): string | undefined {
  const digits = /\/gapless-[^/]*-crc([0-9a-f]{8})[^/]*$/.exec(address)?.[1];
  return digits && Buffer.from(digits, "hex").toString("base64");
}

/** One table as it was last seen, and the way to its files. */
export class Table {
  readonly name: string;
  readonly catalog: Catalog;
  readonly stores: Stores;
  /** Whether this run has added a snapshot. */
  isChanged = false;
  readonly #id: TableName;
  readonly #lists = new Map<string, Manifest[]>();
  readonly #manifests = new Map<string, Entry[]>();
  #version: TableVersion;

  constructor(catalog: Catalog, stores: Stores, id: TableName, version: TableVersion) {
    this.name = fullName(id);
    this.catalog = catalog;
    this.stores = stores;
    this.#id = id;
    this.#version = version;
  }

  get metadata(): Metadata {
    return this.#version.metadata;
  }

  get location(): string {
    return plainAddress(this.metadata.location);
  }

  /** A file elsewhere was only lent to the table, and is not deleted with its snapshots. */
  owns(address: string): boolean {
    return plainAddress(address).startsWith(`${this.location}/`);
  }

  /** How the addresses of our own files in a folder start. No other writer's do, and no other table's. */
  ownPrefix(folder: "data" | "metadata"): string {
    return `${this.location}/${folder}/gapless-${this.metadata["table-uuid"].slice(0, 8)}-`;
  }

  /**
   * The name tells which snapshot a file was written for, which spares the search for orphans most of its reading.
   * It also has the file's checksum, for which a manifest has no field.
   */
  async newAddress(
    folder: "data" | "metadata",
    snapshotId: bigint,
    ending: string,
    content: Content,
  ): Promise<string> {
    const checksum = Buffer.from(await crc32cOf(content), "base64").toString("hex");
    return `${this.ownPrefix(folder)}${snapshotId}-${randomUUID()}-crc${checksum}${ending}`;
  }

  async reload(): Promise<void> {
    const version = await this.catalog.load(this.#id);
    if (version?.metadata["table-uuid"] !== this.metadata["table-uuid"])
      throw new TransientError(`The table ${this.name} was dropped or replaced during the sync. Run again.`);
    this.#version = version;
  }

  async tryCommit(updates: readonly Update[]): Promise<CommitOutcome> {
    const outcome = await this.catalog.commit(this.#id, this.#version, updates);
    if (outcome.is === "committed") this.#version = outcome.version;
    return outcome;
  }

  async deleteOldVersions(): Promise<void> {
    await this.catalog.deleteOldVersions?.(this.#id, this.#version);
  }

  async manifestsOf(snapshot: Snapshot | undefined): Promise<Manifest[]> {
    return snapshot ? this.#remembered(this.#lists, snapshot["manifest-list"], parseManifestList) : [];
  }

  entriesOf(manifest: Manifest): Promise<Entry[]> {
    return this.#remembered(this.#manifests, manifest.manifest_path, (bytes) =>
      parseManifest(bytes, manifest),
    );
  }

  /** For a walk through the history, whose manifests would fill the memory and are not asked for again. */
  async entriesOnce(manifest: Manifest): Promise<Entry[]> {
    const address = manifest.manifest_path;
    return (
      this.#manifests.get(address) ??
      decoding(address, async () => parseManifest(await this.stores.read(address), manifest))
    );
  }

  /** A snapshot's data and delete files, oldest first. */
  async filesOf(snapshot: Snapshot | undefined): Promise<Entry[]> {
    const manifests = await this.manifestsOf(snapshot);
    const entries = await pLimit(CONCURRENT_REQUESTS).map(manifests, (manifest) => this.entriesOf(manifest));
    return entries.flat().sort((a, b) => a.sequence_number - b.sequence_number);
  }

  async #remembered<Parsed>(
    known: Map<string, Parsed>,
    address: string,
    parse: (bytes: Buffer) => Promise<Parsed>,
  ): Promise<Parsed> {
    const parsed =
      known.get(address) ?? (await decoding(address, async () => parse(await this.stores.read(address))));
    known.delete(address);
    known.set(address, parsed);
    for (const oldest of known.keys().take(Math.max(0, known.size - MOST_REMEMBERED))) known.delete(oldest);
    return parsed;
  }
}
