// Readies each stream's table before the first record: finds or makes it, and settles its columns.
import type { ConfiguredStream } from "@gapless/core";
import { type Column, tableColumns } from "@gapless/formats/columns";
import {
  commit,
  currentSchema,
  type Draft,
  type Field,
  type Lake,
  type Metadata,
  ownerProperty,
  plainName,
  type Snapshot,
  schemaWithId,
  type Table,
  wantedName,
} from "@gapless/iceberg";
import { withoutColumns } from "@gapless/sink";
import pLimit, { type LimitFunction } from "p-limit";
import { type Config, STAGING } from "../config.ts";
import { checkDedupable } from "../dedupe/deduplication.ts";
import { type Identity, identityOf, withKeyColumns } from "../dedupe/identity.ts";
import { VersionColumns } from "../dedupe/version-columns.ts";
import { type Fit, fitColumns, withFieldsOf } from "./columns.ts";
import { findTable, streamName } from "./names.ts";
import { generationProperty, type Plan, planOf } from "./replacement.ts";
import { mainHead, StreamTable } from "./stream-table.ts";

interface Opening {
  lake: Lake;
  config: Config;
  warn(message: string): void;
  /** The ids of the tables that streams of this run have. */
  taken: Set<string>;
  deduplicationTurn: LimitFunction;
}

const TABLES_AT_ONCE = 4;
const NEW_TABLE_PROPERTIES = {
  "write.parquet.compression-codec": "zstd",
  "write.metadata.delete-after-commit.enabled": "true",
};

export async function openTables(
  lake: Lake,
  config: Config,
  streams: readonly ConfiguredStream[],
  warn: (message: string) => void,
): Promise<StreamTable[]> {
  const opening = { lake, config, warn, taken: new Set<string>(), deduplicationTurn: pLimit(1) };
  const isRenamed = ({ stream }: ConfiguredStream): number => Number(plainName(stream.name) !== stream.name);
  // Streams that want one name go in turn, and a name that needed no change is served first.
  const rivals = Map.groupBy(
    streams
      .map((stream) => ({ stream, identity: identityOf(stream) }))
      .sort((a, b) => isRenamed(a.stream) - isRenamed(b.stream)),
    ({ stream }) => wantedName(streamName(stream, config.namespace)),
  );
  const tables = await pLimit(TABLES_AT_ONCE).map(rivals.values(), (group) =>
    Array.fromAsync(group, ({ stream, identity }) => openTable(stream, identity, opening)),
  );
  return tables.flat();
}

async function openTable(
  stream: ConfiguredStream,
  identity: Identity | undefined,
  { lake, config, warn, taken, deduplicationTurn }: Opening,
): Promise<StreamTable> {
  const name = streamName(stream, config.namespace);
  const branch = config.main_branch_name;
  const declared = tableColumns(stream.stream.json_schema);
  if (declared.length === 0) warn(withoutColumns(stream.stream.name));
  const columns = withKeyColumns(declared, identity);
  const { fields } = fitColumns(columns, {
    table: name.name,
    existing: [],
    lastId: 0,
    pending: [],
    mayRetype: false,
  });
  const table = await findTable(lake, name, taken, {
    fields,
    properties: { ...NEW_TABLE_PROPERTIES, ...ownerProperty(name) },
  });
  if (/^gs:/i.test(config.warehouse_location) && !table.location.startsWith("gs://"))
    warn(
      `The catalog keeps the table ${table.name} in ${table.location}, a folder of this machine, and not in the warehouse's bucket.`,
    );

  const plan = planOf(stream, table.metadata);
  if (identity && !plan.replaces)
    checkDedupable(table, await table.filesOf(mainHead(table.metadata, branch)));
  const fit = await settleColumns(table, columns, plan);
  for (const warning of fit.warnings) warn(warning);

  const properties = { ...ownerProperty(name), ...generationProperty(stream) };
  const versions = identity && new VersionColumns(identity, fit);
  const opened = new StreamTable({
    stream,
    table,
    branch,
    plan,
    fit,
    versions,
    properties,
    deduplicationTurn,
  });
  if (plan.replaces) return opened;
  if (plan.unpublished) await opened.adopt(plan.unpublished);
  await commit(table, (draft) => draft.removeBranch(STAGING));
  return opened;
}

/** A replacement's schema is added to the table, but becomes current only with its rows. */
async function settleColumns(table: Table, columns: readonly Column[], plan: Plan): Promise<Fit> {
  const { "identifier-field-ids": identifiers } = currentSchema(table.metadata);
  let fit: Fit | undefined;
  await commit(table, (draft) => {
    fit = fitIn(draft, columns, plan);
    if (plan.replaces) draft.addSchema(fit.fields);
    else draft.setSchema(fit.fields);
  });
  if (!fit) throw new Error("the columns were not settled");
  if (identifiers?.length)
    fit.warnings.push(
      `The table ${table.name} loses its identifier fields, since a record may come with a null in its key.`,
    );
  return fit;
}

function fitIn({ table, base }: Draft, columns: readonly Column[], plan: Plan): Fit {
  const current = currentSchema(base);
  const staged = fieldsOf(base, plan.replaces ? plan.start : plan.unpublished);
  const existing = plan.replaces ? (staged ?? current.fields) : withFieldsOf(staged ?? [], current.fields);
  // Beside rows that stay, an id that was used before could bring a dropped column's values back.
  const pending = base.schemas
    .filter((schema) => plan.replaces && schema["schema-id"] > current["schema-id"])
    .flatMap(({ fields }) => fields.filter(({ id }) => !existing.some((field) => field.id === id)))
    .reverse();
  return fitColumns(columns, {
    table: table.name,
    existing,
    lastId: base["last-column-id"],
    pending,
    mayRetype: plan.replaces && !staged,
  });
}

function fieldsOf(metadata: Metadata, snapshot: Snapshot | undefined): Field[] | undefined {
  return schemaWithId(metadata, snapshot?.["schema-id"])?.fields;
}
