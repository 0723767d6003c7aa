import { ConfigError } from "@gapless/core";
import type { ObjectStore } from "@gapless/storage";
import type { Destination } from "./destination.ts";
import { type Erasures, openErasures } from "./erase/erasures.ts";
import { FileRecord } from "./record/record.ts";
import { openSchemas, type SavedSchemas } from "./schemas.ts";
import { openState, type SavedState, type SourceName } from "./state.ts";

/** What a connection says of its archive. */
export interface ArchivePlace {
  source: SourceName;
  /** The archive may know the source by another name, under which its tables lie. */
  destinationFor(source: string): Destination;
}

/** An archive as it was when it was opened. Whoever means to write takes the lease first. */
export interface Archive {
  store: ObjectStore;
  destination: Destination;
  state: SavedState;
  schemas: SavedSchemas;
  record: FileRecord;
  erasures: Erasures;
}

export async function openArchive(store: ObjectStore, place: ArchivePlace): Promise<Archive> {
  const [state, schemas, record, erasures] = await Promise.all([
    openState(store, place.source),
    openSchemas(store),
    FileRecord.open(store),
    openErasures(store),
  ]);
  const destination = place.destinationFor(state.content.source);
  return { store, destination, state, schemas, record, erasures };
}

export function expectSynced({ store, schemas }: Pick<Archive, "store" | "schemas">): void {
  if (schemas.content.streams.length === 0)
    throw new ConfigError(`Nothing is synced to ${store.address("")} yet. Run "gapless sync" first.`);
}
