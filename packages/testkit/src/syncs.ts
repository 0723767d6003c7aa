import type { ChildProcessWithoutNullStreams } from "node:child_process";
import { catalogOf, type Invocation, runConnector, startConnector } from "./connector.ts";
import type { StandInServer } from "./server.ts";
import { latestStates, type StateBody, type Transcript } from "./transcript.ts";

export interface Syncs {
  /** The state that the next sync starts from. */
  saved: { state: StateBody[] };
  /** `config` goes on top of the stand-in's. The server's log of requests starts afresh. */
  sync(config?: object): Promise<Transcript>;
  start(config?: object): ChildProcessWithoutNullStreams;
}

/** Reads of a stand-in that each go on from the one before. */
export function syncsOf(
  connector: string,
  service: { config: object; env?: Record<string, string>; server?: StandInServer },
  streams: string[],
): Syncs {
  const saved: Syncs["saved"] = { state: [] };
  const invocation = (config: object): Invocation => ({
    config: { ...service.config, ...config },
    catalog: catalogOf(streams),
    state: saved.state,
    env: service.env,
  });
  return {
    saved,
    start: (config = {}) => startConnector(connector, "read", invocation(config)),
    async sync(config = {}) {
      service.server?.requests.splice(0);
      const run = await runConnector(connector, "read", invocation(config));
      saved.state = latestStates([...saved.state, ...run.states]);
      return run;
    },
  };
}

export function daysAgo(days: number): number {
  return Date.now() - days * 86_400_000;
}
