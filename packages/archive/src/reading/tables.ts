// The data files of a stream's Iceberg table, as parts.
import { hash } from "node:crypto";
import { ConfigError } from "@gapless/core";
import { dataColumns } from "@gapless/formats/columns";
import {
  CONTENT,
  currentSchema,
  deadRowsOf,
  fieldInComment,
  headOf,
  isParquet,
  liveFiles,
  MissingFile,
  plainAddress,
  type Table,
} from "@gapless/iceberg";
import { FILES_FOLDER } from "@gapless/sink/stream-names";
import type { Destination } from "../destination.ts";
import { openTablesOf } from "../record/tables.ts";
import type { StreamSchema } from "../schemas.ts";
import { labelOf } from "../streams.ts";
import { lakeOf } from "../tables.ts";
import { linesOfPart, PartGone, type ReadablePart, type StoredPart } from "./part.ts";

export interface TableReader {
  parts(schema: StreamSchema): Promise<ReadablePart[]>;
  /** Undefined before the stream has a table. */
  placeOfFile(schema: StreamSchema, name: string): Promise<Omit<StoredPart, "size"> | undefined>;
}

export function tableReader(destination: Destination): TableReader {
  const lake = lakeOf(destination);
  /** A table does not move, and a page may show hundreds of its files. */
  const tables = new Map<StreamSchema, Table | undefined>();
  return {
    async parts(schema) {
      const [opened] = await openTablesOf(destination, [schema.stream], lake);
      return opened?.table ? partsOf(opened.table, opened.branch, schema).catch(asGone) : [];
    },
    async placeOfFile(schema, name) {
      const table = tables.get(schema) ?? (await openTablesOf(destination, [schema.stream], lake))[0]?.table;
      tables.set(schema, table);
      return table?.stores.at(`${table.location}/${FILES_FOLDER}${name}`);
    },
  };
}

async function partsOf(table: Table, branch: string, { stream }: StreamSchema): Promise<ReadablePart[]> {
  const { metadata, stores } = table;
  const entries = await table.filesOf(headOf(metadata, branch));
  if (entries.some(({ data_file: file }) => !isParquet(file) || file.content === CONTENT.equalityDeletes))
    throw new ConfigError(
      `Another writer has given the table ${table.name} equality deletes or files that are not Parquet, which Gapless does not read. Have that engine rewrite the table's data files as Parquet, or query it there.`,
    );
  const options = { declared: dataColumns(stream.json_schema), tableNames: tableNamesOf(table) };
  return liveFiles(entries).map((live) => {
    const { file_path: address, file_size_in_bytes: size } = live.file;
    const deletes = [...live.ownDeletes, ...live.sharedDeletes].map(({ file_path }) => file_path);
    const dead = {
      version: hash("sha256", JSON.stringify(deletes.sort())).slice(0, 16),
      rows: () => deadRowsOf(table, live).catch(asGone),
    };
    return {
      stream: labelOf(stream),
      key: `${metadata["table-uuid"]} ${plainAddress(address)}`,
      size,
      kind: "table",
      async *lines(onRead) {
        yield* linesOfPart({ ...(await stores.at(address)), size }, options, onRead);
      },
      dead: deletes.length > 0 ? dead : undefined,
    };
  });
}

/** By field id. */
export function tableNamesOf({ metadata }: Table): Map<number, { name: string; field: string }> {
  return new Map(
    currentSchema(metadata).fields.map((field) => [
      field.id,
      { name: field.name, field: fieldInComment(field) ?? field.name },
    ]),
  );
}

function asGone(error: unknown): never {
  throw error instanceof MissingFile ? new PartGone(error.address) : error;
}
