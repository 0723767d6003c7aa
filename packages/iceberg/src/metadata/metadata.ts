// A table's metadata.json. Keys that we do not know are kept, since other engines write the table too.
import { randomUUID } from "node:crypto";
import { ConfigError, describeIssue, isObject } from "@gapless/core";
import * as z from "zod";
import { Long } from "./json.ts";
import { type Field, highestId, Schema } from "./schema.ts";

export const MAIN = "main";
const NO_SNAPSHOT = -1n;
/** Partition fields are numbered from 1000. */
const NO_PARTITION_ID = 999;

const Texts = z.record(z.string(), z.string());
const orEmpty = <Item extends z.ZodType>(item: Item): z.ZodType<z.output<Item>[]> =>
  z.preprocess((list) => list ?? [], z.array(item));
const OfSnapshot = z.looseObject({ "snapshot-id": Long });

const Snapshot = z.looseObject({
  "snapshot-id": Long,
  "parent-snapshot-id": Long.nullish(),
  "sequence-number": z.int().default(0),
  "timestamp-ms": z.int(),
  "manifest-list": z.string(),
  "schema-id": z.int().nullish(),
  summary: Texts.nullish(),
});
export type Snapshot = z.output<typeof Snapshot>;

const Metadata = z.looseObject({
  "table-uuid": z.string(),
  location: z.string(),
  "last-sequence-number": z.int(),
  "last-updated-ms": z.int(),
  "last-column-id": z.int(),
  "current-schema-id": z.int(),
  schemas: z.array(Schema),
  "default-spec-id": z.int(),
  "partition-specs": z.array(z.looseObject({ fields: z.array(z.unknown()) })),
  properties: z.preprocess((texts) => texts ?? {}, Texts),
  "current-snapshot-id": Long.nullish(),
  refs: z.preprocess((refs) => refs ?? {}, z.record(z.string(), OfSnapshot.extend({ type: z.string() }))),
  snapshots: orEmpty(Snapshot),
  "snapshot-log": orEmpty(OfSnapshot),
  "metadata-log": orEmpty(z.looseObject({ "metadata-file": z.string() })),
  statistics: z.array(OfSnapshot).nullish(),
  "partition-statistics": z.array(OfSnapshot).nullish(),
});
export type Metadata = z.output<typeof Metadata>;

/** The error for a table that writing could damage. `reason` follows "because". */
export function unsafeTable(
  table: string,
  reason: string,
  fix = "Choose another namespace, or rename or drop that table.",
): ConfigError {
  return new ConfigError(`The table ${table} cannot be written safely, because ${reason}. ${fix}`);
}

/** Refuses a table that we cannot write safely. */
export function checkedMetadata(json: unknown, table: string): Metadata {
  const version = isObject(json) ? json["format-version"] : undefined;
  if (typeof version === "number" && version !== 2)
    throw unsafeTable(table, `it has format version ${version}, and Gapless writes version 2`);
  const parsed = Metadata.safeParse(json);
  if (!parsed.success)
    throw unsafeTable(table, `its metadata is not understood (${describeIssue(parsed.error, json)})`);
  const metadata = parsed.data;
  if (metadata["partition-specs"].some(({ fields }) => fields.length > 0))
    throw unsafeTable(table, "it is or was partitioned, and Gapless writes no partitions");
  const current = metadata["current-snapshot-id"] ?? NO_SNAPSHOT;
  // Writers that know no branches name only the current snapshot.
  if (current !== NO_SNAPSHOT) metadata.refs[MAIN] ??= { "snapshot-id": current, type: "branch" };
  if (!schemaWithId(metadata, metadata["current-schema-id"]))
    throw unsafeTable(table, "its metadata lacks its current schema");
  if (Object.keys(metadata.refs).some((ref) => !headOf(metadata, ref)))
    throw unsafeTable(table, "its metadata lacks the snapshot of a branch or a tag");
  return metadata;
}

export function firstMetadata(
  location: string,
  fields: Field[],
  properties: Record<string, string>,
): Metadata {
  return {
    "format-version": 2,
    "table-uuid": randomUUID(),
    location,
    "last-sequence-number": 0,
    "last-updated-ms": Date.now(),
    "last-column-id": highestId(fields),
    "current-schema-id": 0,
    schemas: [{ type: "struct", "schema-id": 0, fields }],
    "default-spec-id": 0,
    "partition-specs": [{ "spec-id": 0, fields: [] }],
    "last-partition-id": NO_PARTITION_ID,
    "default-sort-order-id": 0,
    "sort-orders": [{ "order-id": 0, fields: [] }],
    properties,
    "current-snapshot-id": NO_SNAPSHOT,
    refs: {},
    snapshots: [],
    "snapshot-log": [],
    "metadata-log": [],
  };
}

export function schemaWithId({ schemas }: Metadata, id: number | null | undefined): Schema | undefined {
  return schemas.find((schema) => schema["schema-id"] === id);
}

export function currentSchema(metadata: Metadata): Schema {
  const schema = schemaWithId(metadata, metadata["current-schema-id"]);
  if (!schema) throw new Error("the current schema is missing");
  return schema;
}

export function snapshotWithId({ snapshots }: Metadata, id: bigint | undefined): Snapshot | undefined {
  return snapshots.find((snapshot) => snapshot["snapshot-id"] === id);
}

export function headOf(metadata: Metadata, ref: string): Snapshot | undefined {
  return snapshotWithId(metadata, metadata.refs[ref]?.["snapshot-id"]);
}

/** Oldest first, by an order that no clock decides. */
export function snapshotsInOrder({ snapshots }: Metadata): Snapshot[] {
  return snapshots.toSorted((a, b) => a["sequence-number"] - b["sequence-number"]);
}

/** A table property that holds a whole number. */
export function numberProperty({ properties }: Metadata, name: string): number | undefined {
  return /^\d+$/.test(properties[name] ?? "") ? Number(properties[name]) : undefined;
}

/** Readers refuse a history whose time runs backwards, as it would after a writer with a fast clock. */
export function commitTime(metadata: Metadata): number {
  return Math.max(Date.now(), metadata["last-updated-ms"]);
}
