import { archiveViews, openState, type ViewOptions } from "@gapless/archive";
import { readConnection } from "./connection/file.ts";

export async function viewsSql(files: string[], options: ViewOptions): Promise<string> {
  const viewsOf = async (file: string): Promise<string> => {
    const connection = await readConnection(file);
    // A program's path may have changed, and with it the name that the archive keeps.
    const { name, isBuiltIn } = connection.source;
    const store = await connection.destination.open();
    const source = isBuiltIn ? name : (await openState(store, connection.source)).content.source;
    return archiveViews(connection.destinationFor(source), source, options);
  };
  return (await Promise.all(files.map(viewsOf))).join("\n\n");
}
