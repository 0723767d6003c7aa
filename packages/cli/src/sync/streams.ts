import { ConfigError, type JsonObject, likelyMeant } from "@gapless/core";
import { ask, suggestedStreams } from "../connectors.ts";
import { type CatalogStream, isIncremental } from "../messages.ts";

export async function discover(source: string, config: JsonObject): Promise<CatalogStream[]> {
  return (await ask(`source-${source}`, "discover", config)).flatMap(({ catalog }) => catalog?.streams ?? []);
}

/** The named streams; by default, those that the source suggests. */
export function selectStreams(
  source: string,
  all: CatalogStream[],
  named: string[] | undefined,
): CatalogStream[] {
  const names = all.map(({ name }) => name);
  return [...new Set(named ?? suggestedStreams(source) ?? names)].map((name) => {
    const stream = all.find((candidate) => candidate.name === name);
    if (stream) return stream;
    const meant = likelyMeant(name, names);
    throw new ConfigError(
      `${source} has no stream "${name}". ${meant ? `Did you mean "${meant}"?` : `Choose from: ${names.join(", ")}.`}`,
    );
  });
}

/**
 * Lists overwrite. In files, timelines and feeds only append, because the archive may hold what the service no
 * longer does. In tables, they keep each record once.
 */
export function configuredCatalog(streams: CatalogStream[], isForTables: boolean): JsonObject {
  const adding = (stream: CatalogStream): string =>
    isForTables && stream.source_defined_primary_key.length > 0 ? "append_dedup" : "append";
  return {
    streams: streams.map((stream) => ({
      stream,
      sync_mode: isIncremental(stream) ? "incremental" : "full_refresh",
      destination_sync_mode: isIncremental(stream) ? adding(stream) : "overwrite",
    })),
  };
}
