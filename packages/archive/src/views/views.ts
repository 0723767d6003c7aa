import { ConfigError, printable } from "@gapless/core";
import { distinctNames, safeName } from "@gapless/formats/columns";
import { FILES_FOLDER } from "@gapless/sink/stream-names";
import type { ObjectStore } from "@gapless/storage";
import { type Destination, FORMATS, writesTables } from "../destination.ts";
import { folderOf, openSchemas, type StreamSchema } from "../schemas.ts";
import { labelOf } from "../streams.ts";
import { bigquery } from "./bigquery.ts";
import type { Dialect, FileSet, ViewSchema } from "./dialect.ts";
import { duckdb } from "./duckdb.ts";
import { tableViews } from "./table-view.ts";
import { viewOf } from "./view.ts";

export interface ViewOptions {
  dialect: "duckdb" | "bigquery";
  dataset?: string;
}

/** SQL that makes a view of each stream in the archive. */
export async function archiveViews(
  destination: Destination,
  source: string,
  options: ViewOptions,
): Promise<string> {
  const { gcs_path_format, file_name_pattern, gcs_bucket_path } = destination.config;
  if (gcs_path_format || file_name_pattern || String(gcs_bucket_path).includes("${")) {
    throw new ConfigError(
      "Views need the default file names. Remove the path and file name patterns, and sync again.",
    );
  }
  const store = await destination.open();
  const { streams } = (await openSchemas(store)).content;
  if (streams.length === 0)
    throw new ConfigError(`Nothing is synced to ${store.address("")} yet. Run "gapless sync" first.`);

  const dataset = options.dataset ?? source.replaceAll("-", "_");
  const dialect = options.dialect === "bigquery" ? bigquery(dataset) : duckdb;
  const statements = [
    "-- The latest version of each record, without the deleted ones. Print this again after a schema or format changes.",
  ];
  const named = withViewNames(streams, dialect);
  if (writesTables(destination))
    return [...statements, ...(await tableViews(dialect, destination, named))].join("\n\n");
  for (const schema of named) {
    const fileSets = await fileSetsOf(store, schema);
    const note =
      fileSets.length > 0 ? "" : `-- ${schema.view} has no files yet. Print this again once it has.\n`;
    statements.push(note + viewOf(dialect, schema, fileSets));
  }
  return statements.join("\n\n");
}

/** A view has its stream's name, after the namespace if another stream has that name too. */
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
  return schemas.map((schema) => ({ ...schema, view: names.get(labelOf(schema.stream)) ?? "_" }));
}

async function fileSetsOf(store: ObjectStore, schema: ViewSchema): Promise<FileSet[]> {
  const prefix = `${folderOf(schema)}/`;
  const names = (await Array.fromAsync(store.list(prefix))).map(({ key }) => key.slice(prefix.length)).sort();
  const hasTransferredFiles = names.some((name) => name.startsWith(FILES_FOLDER));
  return FORMATS.flatMap((format) =>
    [`.${format}`, `.${format}.gz`].map((ending) => ({
      schema,
      format,
      ending,
      folder: store.address(prefix),
      hasTransferredFiles,
      names: names.filter((name) => name.endsWith(ending) && !name.includes("/")),
    })),
  ).filter((files) => files.names.length > 0);
}
