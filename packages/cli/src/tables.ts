// Looks up an archive's Iceberg tables in their catalog. It writes nothing.
import { parseConfig, Secrets } from "@gapless/core";
import { type Lake, LakeConfig, MAIN, type Metadata, openLake, plainName } from "@gapless/iceberg/catalogs";
import { type Destination, PATIENCE_MS } from "./connection/destination.ts";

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
  streams: readonly string[],
): Promise<Tables> {
  const secrets = new Secrets();
  const { config } = parseConfig({ config: LakeConfig }, typed, {
    secret: (text) => secrets.add(text),
    unknownField: () => {},
  });
  const { catalog, service } = openLake(config, secrets, { patienceMs: PATIENCE_MS, onlyReads: true });
  const load = async (stream: string): Promise<StoredTable> => {
    const id = { namespace: plainName(config.namespace), name: plainName(stream) };
    const version = await catalog.load(id);
    return { stream, ...id, metadata: version?.metadata, metadataAddress: version?.address };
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
