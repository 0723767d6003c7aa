import { type Descriptor, type Destination, loadTables } from "@gapless/archive";
import { messageOf } from "@gapless/core";
import { headOf } from "@gapless/iceberg/catalogs";
import { counted, paint, printable } from "../terminal.ts";

interface TableStatus {
  stream: string;
  name: string;
  location: string;
  /** Null where the last writer left no totals. */
  rows: number | null;
  data_files: number | null;
  snapshots: number;
}

export interface TablesStatus {
  tables?: TableStatus[];
  /** Why the tables are missing. The rest of the status needs no catalog. */
  tables_error?: string;
}

export async function readTablesStatus(
  destination: Destination,
  streams: readonly Descriptor[],
): Promise<TablesStatus> {
  try {
    const { branch, tables } = await loadTables(destination, streams);
    const known = (count: number): number | null => (count >= 0 ? count : null);
    return {
      tables: tables.flatMap(({ stream, namespace, name, metadata }) => {
        if (!metadata) return [];
        const head = headOf(metadata, branch);
        const total = (what: string): number => (head ? Number(head.summary?.[`total-${what}`]) : 0);
        return {
          stream,
          name: `${namespace}.${name}`,
          location: metadata.location,
          rows: known(total("records") - total("position-deletes")),
          data_files: known(total("data-files")),
          snapshots: metadata.snapshots.length,
        };
      }),
    };
  } catch (error) {
    return { tables_error: messageOf(error) };
  }
}

export function tableLines({ tables = [], tables_error }: TablesStatus): string[] {
  if (tables_error)
    return ["", paint("yellow", `The tables could not be looked up. ${printable(tables_error)}`)];
  const width = Math.max(...tables.map(({ name }) => name.length));
  const lines = tables.map(({ name, rows, data_files, snapshots }) => {
    const size =
      rows === null || data_files === null
        ? ""
        : `${counted(rows, "row")} in ${counted(data_files, "file")}, `;
    return `  ${name.padEnd(width)}  ${size}${counted(snapshots, "snapshot")}`;
  });
  return lines.length > 0 ? ["", paint("bold", "Tables"), ...lines] : [];
}
