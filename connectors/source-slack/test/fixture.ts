import { syncsOf, type Transcript } from "@gapless/testkit";
import type { TestContext } from "vitest";
import { startSlack } from "./stand-in/index.ts";

export { daysAgo } from "@gapless/testkit";

export const texts = (run: Transcript) => run.records().map((record) => record.text);

export async function fixture({ onTestFinished }: TestContext, streams = ["channel_messages"]) {
  const slack = await startSlack();
  onTestFinished(slack.close);
  return { slack, workspace: slack.workspace, ...syncsOf("source-slack", slack, streams) };
}
