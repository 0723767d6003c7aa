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
  const viewOf = (schema: ViewSchema): StreamView =>
    new StreamView(dialect, schema, { isOverTable: Boolean(tables) });
  const logged = schemas.find(({ stream }) => stream.name === listChanges?.stream);
  const create = (view: string, query: string): string =>
    `CREATE OR REPLACE VIEW ${dialect.relation(view)} AS\n${query};`;

  const statements = [
    "-- Each stream's view has the latest version of each record, without the deleted ones, and its history has every version.\n" +
      "-- Print this again after a schema or format changes.",
    ...dialect.opening,
  ];
  // The view of a log of changes comes before those that read it.
  for (const schema of new Set([...(logged ? [logged] : []), ...schemas])) {
    const view = viewOf(schema);
    const own = tables?.(schema, view) ?? view.versionsIn(await partsOf(store, destination, schema));
    const kept = view.versionsIn(await keptRowsOf(store, schema));
    let current = view.current(own);
    const target = listChanges?.applies_to.find(({ stream }) => stream === schema.stream.name);
    if (listChanges && logged && target) {
      const { columns } = viewOf(logged).projection;
      const log = { rule: listChanges, relation: dialect.relation(logged.view), columns };
      current = withListChanges(dialect, current, { projection: view.projection, target, log });
    }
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

/**
 * A view has its stream's name, after the namespace if another stream has that name too. Streams are served
 * first, so one that is itself called x_history keeps its name.
 */
function withViewNames(schemas: StreamSchema[], { hasBigqueryLimits }: Dialect): ViewSchema[] {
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
