import { runConnector } from "../connector.ts";
import type { Random } from "../random.ts";
import type { StandInRequest, StandInServer } from "../server.ts";
import type { CatalogStream, Transcript } from "../transcript.ts";

type Data = Record<string, unknown>;

/** A running stand-in, and the config and environment that point a connector at it. */
export interface Service {
  config: Data;
  env?: Record<string, string>;
  /** Give it for an HTTP service, and the suite injects faults through it. */
  server?: StandInServer;
  /** Any other service gives this: it answers the requests that `fails` picks with an internal error. */
  failRequests?(fails: ((request: unknown) => boolean) | undefined): void;
  close(): Promise<void>;
}

/** One thing in a stand-in that the suite makes fail, and then mends. */
export interface Breakable {
  /** Its requests hold this in their path, query or body, and its records have it as a value. */
  id: string;
  /** The text by which messages must name it. Its id, unless given. */
  name?: string;
  /** The batched stream, unless given. */
  stream?: string;
  /** Picks its requests, where the id does not. A service that is not HTTP is given its own kind of request. */
  concerns?(request: StandInRequest): boolean;
}

/** Each is given a stand-in of its own, fresh from `start`, and may add to it or change its config. */
export interface Trials<Own> {
  /** One of several partitions. */
  partition: ((service: Own) => Breakable) | "there is only one";
  /** One item that costs a request of its own. */
  item: ((service: Own) => Breakable) | "none costs a request";
  /** One of several parents of a list. */
  parent: ((service: Own) => Breakable & { stream: string }) | "no list has parents";
  /**
   * Prepares `count` items of the batched stream. What it returns is called after a sync, and changes them
   * all, or adds them where items never change, so that each one's record holds `mark`.
   */
  changes(service: Own, count: number): (mark: string) => void;
}

export interface Subject {
  /** The absolute path of the folder that holds `dist/main.js`, or its name under `connectors`. */
  connector: string;
  /** Starts a stand-in in which every stream has records, none changed in the last few minutes. */
  start(): Promise<Service>;
  /** The same config with credentials that the service refuses. */
  refusedConfig(config: Data): Data;
  /** An incremental stream of 20 or more records. Only a source of lists alone may leave it out. */
  batched?: string;
  /** The most of its records that a batch never parts, such as one parent's children or a run of ties. By default 1. */
  together?: number;
  /** Streams that rightly have no records on a first read. */
  emptyStreams?: string[];
}

/** `Own` is the source's own stand-in. */
export interface SubjectWithTrials<Own extends Service> extends Subject {
  start(): Promise<Own>;
  /** Needed with `batched`. */
  trials?: Trials<Own>;
  /** Further incremental streams, which get the same tests as `batched`. */
  alsoBatched?: { batched: string; together?: number; trials: Trials<Own> }[];
  /** Adds, edits or deletes a few rows, stamped as the service would. It is called just before `request` is answered. */
  meanwhile?(service: Own, random: Random, request: StandInRequest): void;
}

/** A first read of every stream, which the checks compare their own runs with. */
export interface Baseline {
  service: Service;
  streams: CatalogStream[];
  first: Transcript;
  batched: CatalogStream;
  batchedKeys: string[];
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

/** The last record of each key, without the time at which a change was noticed. */
export function latest(stream: CatalogStream, records: Data[]): Map<string, Data> {
  return new Map(
    records.map(({ _ab_cdc_updated_at, ...record }) => [keysOf(stream, [record]).join(), record]),
  );
}
