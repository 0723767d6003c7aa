import { join } from "node:path";
import {
  catalogOf,
  type Invocation,
  runConnector,
  type StateBody,
  type Transcript,
} from "../../packages/testkit/src/index.ts";

type Data = Record<string, unknown>;

export interface Sync {
  config?: Data;
  /** All of the history's, unless given. */
  streams?: string[];
  fails?: true;
}

export interface History {
  connector: string;
  service: { config: Data; env: Record<string, string>; close(): Promise<void> };
  streams: string[];
  /** Holds for every sync. */
  config?: Data;
  syncMode?: "full_refresh";
  /** The state of Airbyte's connector that the first sync takes over, and the records that it stands for. */
  imported?: { state: Data; holds(record: Data): boolean };
  /** A record's key, with whatever tells its versions apart. */
  identify(record: Data): string;
  /** Whether an upgrade may deliver this once more. */
  mayRepeat?(key: string): boolean;
  /** Builds the account. `sync` marks where the release read it. */
  play(sync: (sync: Sync) => Promise<void>): Promise<void>;
}

/** By stream. */
export type Keys = Record<string, string[]>;

export interface Fixture {
  state: StateBody[];
  /** What the release had delivered, less the versions that were since replaced. */
  delivered: Keys;
  /** What it had not. */
  owed: Keys;
}

export function fixturePath(name: string): string {
  return join(import.meta.dirname, "format-1", `${name}.json`);
}

export function read(
  history: History,
  { config, streams = history.streams }: Sync,
  invocation: Pick<Invocation, "state" | "executable">,
): Promise<Transcript> {
  const { connector, service, syncMode } = history;
  return runConnector(connector, "read", {
    config: { ...service.config, ...history.config, ...config },
    catalog: catalogOf(streams, syncMode),
    env: { ...service.env, GAPLESS_RETRY_SECONDS: "1" },
    ...invocation,
  });
}
