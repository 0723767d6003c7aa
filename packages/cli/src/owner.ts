// Whether a program that is named by its path is the source whose archive this is.
import type { ObjectStore } from "@gapless/storage";
import { anothersArchive, type SavedState } from "./archive.ts";
import { type CatalogStream, labelOf } from "./messages.ts";
import type { Catalog, SourceRunner } from "./source/runner.ts";

/**
 * The protocol gives a source no identity. A move can change its name, an upgrade its spec, and the account its
 * streams, so it is the same source while two of those three agree with the last sync's.
 */
export function claimArchive(
  store: ObjectStore,
  { content }: SavedState,
  { source, specDigest, isForeign }: SourceRunner,
  catalog: Catalog,
  archived: readonly CatalogStream[],
): void {
  const isNew = !content.program && !content.last_sync && Object.keys(content.states).length === 0;
  const offered = new Set(catalog.streams.map(labelOf));
  const agreements = [
    source.name === content.source || source.name === content.program?.name,
    specDigest === content.program?.spec,
    archived.filter((stream) => offered.has(labelOf(stream))).length >= archived.length / 2,
  ];
  const isSame = agreements.filter(Boolean).length >= 2 && isForeign === (content.foreign !== undefined);
  if (!isNew && !isSame) throw anothersArchive(store, content.source, source);
  content.program = { name: source.name, spec: specDigest };
}
