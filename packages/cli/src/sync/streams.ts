import { type CatalogStream, isIncremental, labelOf } from "@gapless/archive";
import { ConfigError, FILE_STREAM, type JsonObject, likelyMeant } from "@gapless/core";
import type { Catalog, SourceRunner } from "../source/runner.ts";

export interface Selection {
  streams: CatalogStream[];
  unselected: CatalogStream[];
  /** Those of `streams` that are asked for their files. */
  withFiles: CatalogStream[];
}

const MOST_NAMES_SHOWN = 50;

/** The named streams; by default, those that the source suggests. A namespace may be left out where that is clear. */
export function selectStreams(source: string, catalog: Catalog, named: string[] | undefined): Selection {
  const { streams: all, suggested_streams: suggested } = catalog;
  const find = (name: string): CatalogStream => {
    const found = all.filter((stream) => stream.name.trim() === name.trim());
    const stream = all.find((each) => labelOf(each) === name) ?? (found.length === 1 ? found[0] : undefined);
    if (stream) return stream;
    if (found.length > 0)
      throw new ConfigError(`${source} has several streams "${name}". Choose from: ${listOf(found)}.`);
    const meant = likelyMeant(name, all.map(labelOf));
    throw new ConfigError(
      `${source} has no stream "${name}". ${meant ? `Did you mean "${meant}"?` : `Choose from: ${listOf(all)}.`}`,
    );
  };
  const chosen = new Set(named?.map(find) ?? (suggested?.length ? suggested.map(find) : all));
  return { streams: [...chosen], unselected: all.filter((stream) => !chosen.has(stream)), withFiles: [] };
}

/**
 * Our own sources keep files in streams of their own, and `files` adds the main one. Any other source is
 * asked for the files of the streams that are selected anyway.
 */
export function selectFiles(
  { source, isForeign }: Pick<SourceRunner, "source" | "isForeign">,
  selection: Selection,
  storesFiles: boolean,
): Selection {
  const isOwnFiles = ({ name }: CatalogStream): boolean => !isForeign && name === FILE_STREAM;
  const added = storesFiles ? selection.unselected.filter(isOwnFiles) : [];
  const streams = [...selection.streams, ...added];
  const withFiles = streams.filter(
    (stream) => isOwnFiles(stream) || (stream.is_file_based && (storesFiles || !isForeign)),
  );
  if (storesFiles && withFiles.length === 0)
    throw new ConfigError(
      `None of the selected streams of ${source.name} has files to store. Leave "files" out.`,
    );
  return { streams, unselected: selection.unselected.filter((stream) => !added.includes(stream)), withFiles };
}

/** Refuses a stream that the archive has appended to, and that its source now offers only as a list. */
export function expectHistoryKept(streams: CatalogStream[], archived: CatalogStream[]): void {
  const appended = new Set(archived.filter(isIncremental).map(labelOf));
  const changed = streams.filter((stream) => !isIncremental(stream) && appended.has(labelOf(stream)));
  if (changed.length === 0) return;
  throw new ConfigError(
    `The source no longer reads ${listOf(changed)} incrementally, and a full refresh would replace its history. Leave it out of "streams", and sync it with another connection file to another "to".`,
  );
}

function listOf(streams: CatalogStream[]): string {
  const more = streams.length - MOST_NAMES_SHOWN;
  return streams.slice(0, MOST_NAMES_SHOWN).map(labelOf).join(", ") + (more > 0 ? `, and ${more} more` : "");
}

/**
 * In files, every stream appends: the archive may hold what the service no longer does, and it replaces a list's
 * older copy itself. In tables, a list overwrites, and other streams keep each record once. The source is told that
 * a list overwrites, so that it starts each one anew.
 */
export function configuredCatalog(
  { streams, withFiles }: Pick<Selection, "streams" | "withFiles">,
  to: "files" | "tables",
  reader: "source" | "destination" = "destination",
): JsonObject {
  const modeOf = (stream: CatalogStream): string => {
    if (!isIncremental(stream)) return to === "files" && reader === "destination" ? "append" : "overwrite";
    return to === "tables" && stream.source_defined_primary_key.length > 0 ? "append_dedup" : "append";
  };
  return {
    streams: streams.map((stream) => ({
      stream,
      sync_mode: isIncremental(stream) ? "incremental" : "full_refresh",
      destination_sync_mode: modeOf(stream),
      cursor_field: (isIncremental(stream) && stream.default_cursor_field) || [],
      primary_key: stream.source_defined_primary_key,
      ...(withFiles.includes(stream) && { include_files: true }),
    })),
  };
}
