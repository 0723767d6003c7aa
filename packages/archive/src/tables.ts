// Looks up an archive's Iceberg tables in their catalog. It writes nothing.
import { parseConfig, Secrets } from "@gapless/core";
import {
  candidateTable,
  isAnothersTable,
  type Lake,
  LakeConfig,
  MAIN,
  type Metadata,
  openLake,
  plainAddress,
} from "@gapless/iceberg/catalogs";
import { type Destination, PATIENCE_MS } from "./destination.ts";
import { type Descriptor, labelOf } from "./streams.ts";

export interface StoredTable {
  stream: string;
  namespace: string;
  name: string;
  /** Missing before the stream's first sync. */
  metadata: Metadata | undefined;
  metadataAddress: string | undefined;
  location: string | undefined;
}

export interface Tables {
  config: LakeConfig;
  service: Lake["service"];
  lake: Lake;
  branch: string;
  tables: StoredTable[];
}

export type OpenLake = Lake & { config: LakeConfig; secrets: Secrets };

/** It makes no request yet. Loading a table repairs nothing. */
export function lakeOf({ config: typed }: Destination): OpenLake {
  const secrets = new Secrets();
  const { config } = parseConfig({ config: LakeConfig }, typed, {
    secret: (text) => secrets.add(text),
    unknownField: () => {},
  });
  return { ...openLake(config, secrets, { patienceMs: PATIENCE_MS, onlyReads: true }), config, secrets };
}

/** One `lake` for several calls signs in once. */
export async function loadTables(
  destination: Destination,
  streams: readonly Descriptor[],
  { config, secrets, ...lake }: OpenLake = lakeOf(destination),
): Promise<Tables> {
  const { catalog, service } = lake;
  const load = async (stream: Descriptor): Promise<StoredTable> => {
    const wanted = { namespace: stream.namespace || config.namespace, name: stream.name };
    for (let copy = 1; ; copy++) {
      const id = candidateTable(wanted, copy);
      const version = await catalog.load(id);
      if (version && isAnothersTable(version.metadata, wanted)) continue;
      return {
        stream: labelOf(stream),
        ...id,
        metadata: version?.metadata,
        metadataAddress: version?.address,
        location: version && plainAddress(version.metadata.location),
      };
    }
  };
  try {
    return {
      config,
      service,
      lake,
      branch: String(destination.config.main_branch_name || MAIN),
      tables: await Promise.all(streams.map(load)),
    };
  } catch (error) {
    // A catalog's refusal may quote what it was sent.
    if (error instanceof Error) error.message = secrets.mask(error.message);
    throw error;
  }
}
