// DuckDB's views one by one, for an engine that makes only those which a query needs.
import type { ObjectStore } from "@gapless/storage";
import { folderOf, historyFolder, type StreamSchema } from "../schemas.ts";
import { duckdb } from "./duckdb/dialect.ts";
import { fileSetsIn } from "./file-sets.ts";
import type { ListChanges } from "./list-changes.ts";
import { StreamView, type Versions } from "./view.ts";
import { changesTo, logAmong, withViewNames } from "./views.ts";

export interface FolderView {
  name: string;
  schema: StreamSchema;
  /** The name of a view that this one reads. */
  reads: string | undefined;
  /** Over a folder that is laid out as an archive is. Without one, it gives the columns alone and reads no view. */
  query(folder?: ObjectStore): Promise<string>;
}

export function folderViews(
  streams: readonly StreamSchema[],
  listChanges: ListChanges | undefined,
  dataset: string,
): FolderView[] {
  const dialect = duckdb(dataset);
  const schemas = withViewNames(streams, dialect);
  const logged = logAmong(schemas, listChanges);
  return schemas.flatMap((schema) => {
    const changes = changesTo(dialect, schema, logged);
    const viewOf = (): StreamView => new StreamView(dialect, schema, { isOverTable: false });
    const versionsIn = async (folder: ObjectStore | undefined, prefix: string): Promise<Versions> =>
      viewOf().versionsIn(folder ? await fileSetsIn(folder, prefix, schema, schema.view) : []);
    const own = `${folderOf(schema)}/`;
    async function current(folder?: ObjectStore): Promise<string> {
      const query = viewOf().current(await versionsIn(folder, own));
      return folder && changes ? changes.apply(viewOf(), query) : query;
    }
    async function history(folder?: ObjectStore): Promise<string> {
      const all = [await versionsIn(folder, own), await versionsIn(folder, historyFolder(schema))];
      return viewOf().history(all.flatMap(({ queries }) => queries));
    }
    return [
      { name: schema.view, schema, reads: changes?.logView, query: current },
      { name: schema.history, schema, reads: undefined, query: history },
    ];
  });
}
