import { catalogOf, runConnector, type StateBody, startConnector } from "@gapless/testkit";
import type { TestContext } from "vitest";
import { startSlack } from "./stand-in/index.ts";

export const daysAgo = (days: number) => Date.now() - days * 86_400_000;
export const texts = (run: { records(): Record<string, unknown>[] }) =>
  run.records().map((record) => record.text);

/** A stand-in, and syncs of it that each go on from the one before. */
export async function fixture({ onTestFinished }: TestContext, streams = ["channel_messages"]) {
  const slack = await startSlack();
  onTestFinished(slack.close);
  const saved: { state: StateBody[] } = { state: [] };
  const invocation = (config: object) => ({
    config: { ...slack.config, ...config },
    catalog: catalogOf(streams),
    state: saved.state,
    env: slack.env,
  });
  return {
    slack,
    workspace: slack.workspace,
    saved,
    start: (config = {}) => startConnector("source-slack", "read", invocation(config)),
    async sync(config = {}) {
      slack.server.requests.length = 0;
      const run = await runConnector("source-slack", "read", invocation(config));
      if (run.state.length > 0) saved.state = run.state;
      return run;
    },
  };
}
