import { ConfigError } from "@gapless/core";
import { FILES_FOLDER, streamFolder } from "@gapless/sink/stream-names";
import type { ObjectStore } from "@gapless/storage";
import { openSchemas, type StreamSchema } from "../archive.ts";
import { FORMATS, writesTables } from "../connection/destination.ts";
import { readConnection } from "../connection/file.ts";
import { printable } from "../terminal.ts";
import { bigquery } from "./bigquery.ts";
import type { FileSet } from "./dialect.ts";
import { duckdb } from "./duckdb.ts";
import { tableViews } from "./table-view.ts";
import { viewOf } from "./view.ts";

export interface ViewOptions {
  dialect: "duckdb" | "bigquery";
  dataset?: string;
}

/** SQL that makes a view of each stream in the archive. */
export async function viewsSql(file: string, options: ViewOptions): Promise<string> {
  const { source, destination } = await readConnection(file);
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
  if (writesTables(destination))
    return [...statements, ...(await tableViews(dialect, destination, streams))].join("\n\n");
  for (const schema of streams) {
    const fileSets = await fileSetsOf(store, schema);
    const note =
      fileSets.length > 0
        ? ""
        : `-- ${printable(schema.stream.name)} has no files yet. Print this again once it has.\n`;
    statements.push(note + viewOf(dialect, schema, fileSets));
  }
  return statements.join("\n\n");
}

async function fileSetsOf(store: ObjectStore, schema: StreamSchema): Promise<FileSet[]> {
  const prefix = `${streamFolder(schema.stream.name)}/`;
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
