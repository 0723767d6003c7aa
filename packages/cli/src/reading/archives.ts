import { existsSync } from "node:fs";
import { openState } from "@gapless/archive";
import type { ReadableArchive } from "@gapless/reader";
import { readConnection } from "../connection/file.ts";
import { fileOf } from "../connectors.ts";
import { declarationsOf } from "../source/declarations.ts";

/** It reads none of the source's secrets, and does not need its program. */
export async function readableArchive(file: string): Promise<ReadableArchive> {
  const connection = await readConnection(file);
  const store = await connection.destination.open();
  // A program's path may have changed, and with it the name that the archive keeps.
  const kept = connection.source.isBuiltIn ? undefined : (await openState(store, connection.source)).content;
  const name = kept?.source ?? connection.source.name;
  const mapping = fileOf(`source-${name}`, "dist/mapping.js");
  return {
    file,
    source: connection.source.isBuiltIn ? name : connection.sourceAsTyped,
    store,
    destination: connection.destinationFor(name),
    mapping: !kept?.foreign && existsSync(mapping) ? mapping : undefined,
    listChanges: () => declarationsOf(name).list_changes,
  };
}

/** Each once, although two files may lead to it. */
export async function readableArchives(files: readonly string[]): Promise<ReadableArchive[]> {
  const all = await Promise.all(files.map(readableArchive));
  return [...Map.groupBy(all, ({ store }) => store.address("")).values()].flatMap((same) => same.slice(0, 1));
}
