// A change to a table, in the terms of the REST catalog. Where there is no server, it is applied here.
import { commitTime, MAIN, type Metadata, type Snapshot } from "./metadata.ts";
import type { Schema } from "./schema.ts";

/** As a schema id: the one that the same commit adds. */
export const LAST_ADDED = -1;

export type Update =
  | { action: "add-schema"; schema: Schema; "last-column-id": number }
  | { action: "set-current-schema"; "schema-id": number }
  | { action: "add-snapshot"; snapshot: Snapshot }
  | { action: "set-snapshot-ref"; "ref-name": string; type: "branch"; "snapshot-id": bigint }
  | { action: "remove-snapshot-ref"; "ref-name": string }
  | { action: "remove-snapshots"; "snapshot-ids": bigint[] }
  | { action: "set-properties"; updates: Record<string, string> };

/** What a server must still find true. Every ref is named, since a commit to any takes the next sequence number. */
export function requirementsOf(base: Metadata, updates: readonly Update[]): object[] {
  const changedRefs = updates.flatMap((update) => ("ref-name" in update ? [update["ref-name"]] : []));
  return [
    { type: "assert-table-uuid", uuid: base["table-uuid"] },
    { type: "assert-current-schema-id", "current-schema-id": base["current-schema-id"] },
    { type: "assert-last-assigned-field-id", "last-assigned-field-id": base["last-column-id"] },
    ...Array.from(new Set([MAIN, ...Object.keys(base.refs), ...changedRefs]), (ref) => ({
      type: "assert-ref-snapshot-id",
      ref,
      "snapshot-id": base.refs[ref]?.["snapshot-id"] ?? null,
    })),
  ];
}

export function applyUpdates(base: Metadata, updates: readonly Update[]): Metadata {
  return updates.reduce(apply, { ...base, "last-updated-ms": commitTime(base) });
}

function apply(table: Metadata, update: Update): Metadata {
  switch (update.action) {
    case "add-schema":
      return {
        ...table,
        schemas: [...table.schemas, update.schema],
        "last-column-id": update["last-column-id"],
      };
    case "set-current-schema": {
      const added = update["schema-id"] === LAST_ADDED ? table.schemas.at(-1) : undefined;
      return { ...table, "current-schema-id": (added ?? update)["schema-id"] };
    }
    case "add-snapshot":
      return {
        ...table,
        snapshots: [...table.snapshots, update.snapshot],
        "last-sequence-number": update.snapshot["sequence-number"],
        // The log must have the snapshot's own time, by which readers travel to it.
        "last-updated-ms": update.snapshot["timestamp-ms"],
      };
    case "set-snapshot-ref": {
      const { action: _, "ref-name": name, ...ref } = update;
      const refs = { ...table.refs, [name]: ref };
      if (name !== MAIN) return { ...table, refs };
      const logged = { "timestamp-ms": table["last-updated-ms"], "snapshot-id": ref["snapshot-id"] };
      const log = [...table["snapshot-log"], logged];
      return { ...table, refs, "current-snapshot-id": ref["snapshot-id"], "snapshot-log": log };
    }
    case "remove-snapshot-ref": {
      const { [update["ref-name"]]: _, ...refs } = table.refs;
      return { ...table, refs };
    }
    case "remove-snapshots":
      return withoutSnapshots(table, new Set(update["snapshot-ids"]));
    case "set-properties":
      return { ...table, properties: { ...table.properties, ...update.updates } };
  }
}

function withoutSnapshots(table: Metadata, ids: ReadonlySet<bigint>): Metadata {
  const stays = (entry: { "snapshot-id": bigint }): boolean => !ids.has(entry["snapshot-id"]);
  const log = table["snapshot-log"];
  return {
    ...table,
    snapshots: table.snapshots.filter(stays),
    // A log with a hole would send a reader of that time to the snapshot before it.
    "snapshot-log": log.slice(log.findLastIndex((entry) => !stays(entry)) + 1),
    statistics: table.statistics?.filter(stays),
    "partition-statistics": table["partition-statistics"]?.filter(stays),
  };
}
