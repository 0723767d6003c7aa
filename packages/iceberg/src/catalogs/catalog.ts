import { safeName } from "@gapless/formats/columns";
import type { Metadata } from "../metadata/metadata.ts";
import type { Field } from "../metadata/schema.ts";
import type { Update } from "../metadata/updates.ts";

/** A name becomes a folder, and file systems allow 255 bytes. */
const LONGEST_NAME = 200;

/** Both parts are as `plainName` gives them. */
export interface TableName {
  namespace: string;
  name: string;
}

export interface TableVersion {
  metadata: Metadata;
  /** Of the metadata file. */
  address: string | undefined;
}

export type CommitOutcome =
  | { is: "committed"; version: TableVersion }
  /** `conflict`: another writer came first. `unknown`: the commit may have landed, or may still land. */
  | { is: "conflict" | "unknown"; cause: string };

/** Keeps each table's current metadata, and changes it all at once or not at all. */
export interface Catalog {
  /** Whether a column must be dropped by one commit before another of its name is added. */
  readonly dropsColumnsFirst: boolean;
  load(table: TableName): Promise<TableVersion | undefined>;
  /** Gives the table that is there in the end, whoever made it. Its field ids may differ from those given. */
  create(table: TableName, fields: Field[], properties: Record<string, string>): Promise<TableVersion>;
  commit(table: TableName, base: TableVersion, updates: readonly Update[]): Promise<CommitOutcome>;
  /** Where no server does it. */
  deleteOldVersions?(table: TableName, current: TableVersion): Promise<void>;
  /** Throws what would keep a sync from writing tables in this namespace. */
  check(namespace: string, warn: (message: string) => void): Promise<void>;
}

export function fullName({ namespace, name }: TableName): string {
  return `${namespace}.${name}`;
}

/** Only letters, digits and underscores, which every catalog takes. */
export function plainName(name: string): string {
  return safeName(name).slice(0, LONGEST_NAME);
}
