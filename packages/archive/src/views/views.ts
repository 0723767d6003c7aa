import { ConfigError, printable } from "@gapless/core";
import { distinctNames, safeName } from "@gapless/formats/columns";
import { expectSynced } from "../archive.ts";
import { type Destination, hasUsualNames, writesTables } from "../destination.ts";
import { openSchemas, type StreamSchema } from "../schemas.ts";
import { labelOf } from "../streams.ts";
import { bigquery } from "./bigquery.ts";
import type { Dialect, ViewSchema } from "./dialect.ts";
import { duckdb } from "./duckdb/dialect.ts";
import { keptRowsOf, partsOf } from "./file-sets.ts";
import { type ListChanges, withListChanges } from "./list-changes.ts";
import { tableVersions } from "./table-view.ts";
import { StreamView } from "./view.ts";

export interface ViewOptions {
  dialect: "duckdb" | "bigquery";
  /** The schema that gets the views. By default it is DuckDB's own, or in BigQuery the source's name. */
  dataset?: string | undefined;
}

export interface ViewedSource {
  name: string;
  listChanges?: ListChanges | undefined;
}

/** SQL that makes the two views of each stream in the archive. */
export async function archiveViews(
  destination: Destination,
  { name, listChanges }: ViewedSource,
  { dialect: engine, dataset }: ViewOptions,
): Promise<string> {
  if (!hasUsualNames(destination)) {
    throw new ConfigError(
      "Views need the default file names. Remove the path and file name patterns, and sync again.",
    );
  }
  const store = await destination.open();
  const saved = await openSchemas(store);
  expectSynced({ store, schemas: saved });

  const dialect = engine === "bigquery" ? bigquery(dataset ?? name.replaceAll("-", "_")) : duckdb(dataset);
  const schemas = withViewNames(saved.content.streams, dialect);
  const tables = writesTables(destination) ? await tableVersions(dialect, destination, schemas) : undefined;
  const logged = logAmong(schemas, listChanges);
  const create = (view: string, query: string): string =>
    `CREATE OR REPLACE VIEW ${dialect.relation(view)} AS\n${query};`;

  const statements = [
    "-- Each stream's view has the latest version of each record, without the deleted ones, and its history has every version.\n" +
      "-- Print this again after a schema or format changes.",
    ...dialect.opening,
  ];
  // The view of a log of changes comes before those that read it.
  for (const schema of new Set([...(logged ? [logged.schema] : []), ...schemas])) {
    const view = new StreamView(dialect, schema, { isOverTable: Boolean(tables) });
    const own = tables?.(schema, view) ?? view.versionsIn(await partsOf(store, destination, schema));
    const kept = view.versionsIn(await keptRowsOf(store, schema));
    const changes = changesTo(dialect, schema, logged);
    const current = changes?.apply(view, view.current(own)) ?? view.current(own);
    const note = `-- ${schema.view} has no ${tables ? "table" : "files"} yet. Print this again once it has.\n`;
    statements.push(
      ...own.setup,
      (own.queries.length > 0 ? "" : note) + create(schema.view, current),
      ...kept.setup,
      create(schema.history, view.history([...own.queries, ...kept.queries])),
    );
  }
  return [...new Set(statements)].join("\n\n");
}

export interface Log {
  rule: ListChanges;
  schema: ViewSchema;
}

export function logAmong(schemas: ViewSchema[], rule: ListChanges | undefined): Log | undefined {
  const schema = schemas.find(({ stream }) => stream.name === rule?.stream);
  return rule && schema && { rule, schema };
}

/** Undefined for a stream that the log says nothing of. */
export function changesTo(
  dialect: Dialect,
  { stream: { name } }: ViewSchema,
  logged: Log | undefined,
): { logView: string; apply(view: StreamView, query: string): string } | undefined {
  const target = logged?.rule.applies_to.find(({ stream }) => stream === name);
  if (!logged || !target) return undefined;
  const { rule, schema } = logged;
  return {
    logView: schema.view,
    apply({ projection }, query) {
      const { columns } = new StreamView(dialect, schema, { isOverTable: false }).projection;
      const log = { rule, relation: dialect.relation(schema.view), columns };
      return withListChanges(dialect, query, { projection, target, log });
    },
  };
}

/**
 * A view has its stream's name, after the namespace if another stream has that name too. Streams are served
 * first, so one that is itself called x_history keeps its name.
 */
export function withViewNames(
  schemas: readonly StreamSchema[],
  { hasBigqueryLimits }: Dialect,
): ViewSchema[] {
  const byName = Map.groupBy(schemas, ({ stream }) => stream.name);
  const wanted = new Map(
    schemas.map(({ stream }) => {
      const isShared = stream.namespace && byName.get(stream.name)?.length !== 1;
      return [labelOf(stream), isShared ? `${stream.namespace}_${stream.name}` : stream.name];
    }),
  );
  const names = distinctNames([...wanted.keys()], (label, suffix = "") => {
    const name = wanted.get(label) || "_";
    return hasBigqueryLimits ? safeName(name, suffix) : printable(name) + suffix;
  });
  const views = [...names.values()];
  const histories = distinctNames(
    views,
    (view, suffix = "") => `${view}_history${suffix}`,
    views.map((view) => view.toLowerCase()),
  );
  return schemas.map((schema) => {
    const view = names.get(labelOf(schema.stream)) ?? "_";
    return { ...schema, view, history: histories.get(view) ?? "_" };
  });
}
