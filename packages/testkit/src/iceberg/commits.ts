// What a REST catalog does with a table's creation and with a commit, as Iceberg's specification has it.
import { randomUUID } from "node:crypto";
import type { TableField, TableMetadata, TableSnapshot } from "./metadata.ts";

export class Refused extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

export interface CommitRequest {
  requirements: ({ type: string; ref?: string } & Record<string, unknown>)[];
  updates: Update[];
}

type Update =
  | { action: "add-schema"; schema: TableMetadata["schemas"][number] }
  | { action: "set-current-schema"; "schema-id": number }
  | { action: "add-snapshot"; snapshot: TableSnapshot }
  | { action: "set-snapshot-ref"; "ref-name": string; "snapshot-id": string; type: string }
  | { action: "remove-snapshot-ref"; "ref-name": string }
  | { action: "remove-snapshots"; "snapshot-ids": string[] }
  | { action: "set-properties"; updates: Record<string, string> };

const FIELD_ID = /("(?:element-|key-|value-)?id":)(\d+)/g;

function highestId(fields: TableField[]): number {
  return Math.max(...Array.from(JSON.stringify(fields).matchAll(FIELD_ID), (match) => Number(match[2])));
}

/** A server numbers the fields afresh. This one does it backwards, so that no client's own ids pass by chance. */
export function newTable(
  location: string,
  given: TableField[],
  properties: Record<string, string>,
): TableMetadata {
  const last = highestId(given);
  const fields = JSON.parse(
    JSON.stringify(given).replace(FIELD_ID, (_, key, id) => key + (last + 1 - Number(id))),
  );
  return {
    "format-version": 2,
    "table-uuid": randomUUID(),
    location,
    "last-sequence-number": 0,
    "last-updated-ms": Date.now(),
    "last-column-id": last,
    "current-schema-id": 0,
    "current-snapshot-id": "-1",
    schemas: [{ type: "struct", "schema-id": 0, fields }],
    "default-spec-id": 0,
    "partition-specs": [{ "spec-id": 0, fields: [] }],
    properties,
    refs: {},
    snapshots: [],
  };
}

export function committed(base: TableMetadata, { requirements, updates }: CommitRequest): TableMetadata {
  for (const requirement of requirements) {
    const facts: Record<string, [key: string, value: unknown]> = {
      "assert-table-uuid": ["uuid", base["table-uuid"]],
      "assert-ref-snapshot-id": ["snapshot-id", base.refs[requirement.ref ?? ""]?.["snapshot-id"] ?? null],
      "assert-current-schema-id": ["current-schema-id", base["current-schema-id"]],
      "assert-last-assigned-field-id": ["last-assigned-field-id", base["last-column-id"]],
    };
    const fact = facts[requirement.type];
    if (!fact) throw new Refused(400, `Unrecognized update requirement: ${requirement.type}`);
    if (requirement[fact[0]] !== fact[1]) throw new Refused(409, `Requirement failed: ${requirement.type}`);
  }
  const table = { ...structuredClone(base), "last-updated-ms": Date.now() };
  for (const update of updates) apply(table, update);
  table["current-snapshot-id"] = table.refs.main?.["snapshot-id"] ?? "-1";
  return table;
}

function apply(table: TableMetadata, update: Update): void {
  const has = (id: string): boolean => table.snapshots.some((snapshot) => snapshot["snapshot-id"] === id);
  switch (update.action) {
    case "add-schema":
      table.schemas.push({ ...update.schema, "schema-id": table.schemas.length });
      table["last-column-id"] = Math.max(table["last-column-id"], highestId(update.schema.fields));
      return;
    case "set-current-schema":
      table["current-schema-id"] =
        update["schema-id"] === -1 ? table.schemas.length - 1 : update["schema-id"];
      return;
    case "add-snapshot": {
      const { "snapshot-id": id, "sequence-number": number, "parent-snapshot-id": parent } = update.snapshot;
      if (has(id)) throw new Refused(400, `Snapshot already exists for id: ${id}`);
      if (number <= table["last-sequence-number"] && parent)
        throw new Refused(
          400,
          `Cannot add snapshot with sequence number ${number} older than last sequence number`,
        );
      table.snapshots.push(update.snapshot);
      table["last-sequence-number"] = number;
      return;
    }
    case "set-snapshot-ref":
      if (!has(update["snapshot-id"])) throw new Refused(400, "Cannot set a ref to an unknown snapshot");
      table.refs[update["ref-name"]] = { "snapshot-id": update["snapshot-id"], type: update.type };
      return;
    case "remove-snapshot-ref":
      delete table.refs[update["ref-name"]];
      return;
    case "remove-snapshots":
      table.snapshots = table.snapshots.filter(
        (snapshot) => !update["snapshot-ids"].includes(snapshot["snapshot-id"]),
      );
      return;
    case "set-properties":
      Object.assign(table.properties, update.updates);
      return;
    default:
      throw new Refused(400, "Cannot convert metadata update action");
  }
}
