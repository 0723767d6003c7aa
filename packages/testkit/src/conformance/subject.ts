import { runConnector } from "../connector.ts";
import type { StandInServer } from "../server.ts";
import type { CatalogStream, Transcript } from "../transcript.ts";

type Data = Record<string, unknown>;

/** A running stand-in, and the config and environment that point a connector at it. */
export interface Service {
  config: Data;
  env?: Record<string, string>;
  /** Give it for an HTTP service, and the suite injects faults through it. */
  server?: StandInServer;
  close(): Promise<void>;
}

export interface Subject {
  /** The connector's folder. */
  connector: string;
  /** Starts a stand-in in which every stream has records, none changed in the last few minutes. */
  start(): Promise<Service>;
  /** The same config with credentials that the service refuses. */
  refusedConfig(config: Data): Data;
  /** An incremental stream of 20 or more independent records. Only a source of lists alone may leave it out. */
  batched?: string;
  /** Streams that rightly have no records on a first read. */
  emptyStreams?: string[];
}

export interface ReadOptions {
  config?: Data;
  state?: unknown;
  syncMode?: string;
  env?: Record<string, string>;
}

export function configure(streams: CatalogStream[], syncMode = "incremental"): object {
  return {
    streams: streams.map((stream) => ({ stream, sync_mode: syncMode, destination_sync_mode: "append" })),
  };
}

export function read(
  connector: string,
  service: Service,
  streams: CatalogStream[],
  { config, state, syncMode, env }: ReadOptions = {},
): Promise<Transcript> {
  return runConnector(connector, "read", {
    config: { ...service.config, ...config },
    catalog: configure(streams, syncMode),
    state,
    env: { ...service.env, ...env },
  });
}

export async function discover(connector: string, { config, env }: Service): Promise<CatalogStream[]> {
  const { messages } = await runConnector(connector, "discover", { config, env });
  return messages.flatMap(({ catalog }) => catalog?.streams ?? []);
}

/** The primary key of each record, sorted. */
export function keysOf(stream: CatalogStream, records: Data[]): string[] {
  const names = stream.source_defined_primary_key?.flat() ?? [];
  return records.map((record) => JSON.stringify(names.map((name) => record[name]))).sort();
}
