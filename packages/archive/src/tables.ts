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
}

export interface Tables {
  config: LakeConfig;
  service: Lake["service"];
  branch: string;
  tables: StoredTable[];
}

export async function loadTables(
  { config: typed }: Destination,
  streams: readonly Descriptor[],
): Promise<Tables> {
  const secrets = new Secrets();
  const { config } = parseConfig({ config: LakeConfig }, typed, {
    secret: (text) => secrets.add(text),
    unknownField: () => {},
  });
  const { catalog, service } = openLake(config, secrets, { patienceMs: PATIENCE_MS, onlyReads: true });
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
      };
    }
  };
  try {
    return {
      config,
      service,
      branch: String(typed.main_branch_name || MAIN),
      tables: await Promise.all(streams.map(load)),
    };
  } catch (error) {
    // A catalog's refusal may quote what it was sent.
    if (error instanceof Error) error.message = secrets.mask(error.message);
    throw error;
  }
}
