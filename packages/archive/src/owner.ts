// Whether a program that is named by its path is the source whose archive this is.
import type { ObjectStore } from "@gapless/storage";
import { anothersArchive, type SavedState, type SourceName } from "./state.ts";
import { type CatalogStream, labelOf } from "./streams.ts";

export interface Claimant {
  source: SourceName;
  /** A digest of how the source describes itself. */
  specDigest: string;
  /** It is not built on Gapless's core. */
  isForeign: boolean;
}

/**
 * The protocol gives a source no identity. A move can change its name, an upgrade its spec, and the account its
 * streams, so it is the same source while two of those three agree with the last sync's.
 */
export function claimArchive(
  store: ObjectStore,
  { content }: SavedState,
  { source, specDigest, isForeign }: Claimant,
  streams: readonly CatalogStream[],
  archived: readonly CatalogStream[],
): void {
  const isNew = !content.program && !content.last_sync && Object.keys(content.states).length === 0;
  const offered = new Set(streams.map(labelOf));
  const agreements = [
    source.name === content.source || source.name === content.program?.name,
    specDigest === content.program?.spec,
    archived.filter((stream) => offered.has(labelOf(stream))).length >= archived.length / 2,
  ];
  const isSame = agreements.filter(Boolean).length >= 2 && isForeign === (content.foreign !== undefined);
  if (!isNew && !isSame) throw anothersArchive(store, content.source, source);
  content.program = { name: source.name, spec: specDigest };
}
