// An Iceberg table lists its own files, so the record only needs to know the table again.
import type { Table } from "@gapless/iceberg";
import { plainAddress } from "@gapless/iceberg/catalogs";
import type { Archive } from "../archive.ts";
import { type Destination, writesTables } from "../destination.ts";
import { isInTable } from "../schemas.ts";
import type { Descriptor } from "../streams.ts";
import { loadTables, type OpenLake, type StoredTable } from "../tables.ts";
import { compare, type Damage, type Depth, type Expected, unreadable } from "./compare.ts";
import { keyOf } from "./record.ts";

export interface OpenTable extends StoredTable {
  branch: string;
  /** Missing before the stream's first sync. */
  table: Table | undefined;
}

export async function openTables({ destination, schemas }: Archive): Promise<OpenTable[]> {
  if (!writesTables(destination)) return [];
  const streams = schemas.content.streams.filter(isInTable).map(({ stream }) => stream);
  return openTablesOf(destination, streams);
}

export async function openTablesOf(
  destination: Destination,
  streams: readonly Descriptor[],
  opened?: OpenLake,
): Promise<OpenTable[]> {
  // Its decoders take a while to load, and most archives have no tables.
  const [{ Table }, { tables, lake, branch }] = await Promise.all([
    import("@gapless/iceberg"),
    loadTables(destination, streams, opened),
  ]);
  return tables.map((stored) => {
    const { metadata, metadataAddress: address, namespace, name } = stored;
    const table =
      metadata && new Table(lake.catalog, lake.stores, { namespace, name }, { metadata, address });
    return { ...stored, branch, table };
  });
}

/** A destination makes a new table where it finds none, so one that was dropped would not be missed. */
export function isLost({ record }: Archive, { stream, metadata }: StoredTable): boolean {
  const known = record.content.tables.find((table) => table.stream === stream);
  if (!known) return false;
  return known.uuid !== metadata?.["table-uuid"] || known.sequence > metadata["last-sequence-number"];
}

/** A table that was lost stays so until its history is read again, since neither it nor a restored one has it all. */
export function recordTables(
  archive: Archive,
  tables: readonly StoredTable[],
  lost: ReadonlySet<string>,
): void {
  const { content } = archive.record;
  const entries = new Map(content.tables.map((table) => [table.stream, table]));
  for (const { stream, metadata, location } of tables) {
    if (!metadata || !location) continue;
    const uuid = lost.has(stream) ? "" : metadata["table-uuid"];
    const sequence = metadata["last-sequence-number"];
    entries.set(stream, { stream, uuid, sequence, location: keyOf(archive.store, location) });
  }
  content.tables = [...entries.values()];
}

/** Checks the files of the table's current snapshot. */
export async function compareTable(
  archive: Archive,
  opened: OpenTable,
  depth: Depth,
): Promise<{ checked: Expected[]; damage: Damage[] }> {
  const { stream, table, branch } = opened;
  const key = opened.location ?? `${opened.namespace}.${opened.name}`;
  let checked: Expected[] = [];
  if (isLost(archive, opened))
    return {
      checked,
      damage: [{ stream, key, fault: "table lost", detail: "is gone, replaced or set back" }],
    };
  if (!table) return { checked, damage: [] };
  const { neededFiles } = await import("@gapless/iceberg");
  try {
    for await (const { holdsRows, files } of neededFiles(table, branch)) {
      const expected = files.map(({ address, ...file }) => ({ ...file, stream, key: plainAddress(address) }));
      checked = checked.concat(expected);
      const damage = await compare(archive, expected, depth);
      if (damage.length > 0)
        return {
          checked,
          damage: holdsRows ? damage : damage.map((each) => ({ ...each, fault: "table broken" })),
        };
    }
    return { checked, damage: [] };
  } catch (error) {
    return { checked, damage: [{ stream, key, ...unreadable(error), fault: "table broken" }] };
  }
}
