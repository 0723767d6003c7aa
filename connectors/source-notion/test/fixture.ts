import { syncsOf, type Transcript } from "@gapless/testkit";
import type { TestContext } from "vitest";
import { startNotion } from "./stand-in/index.ts";

export const MINUTE = 60_000;
export const idsOf = (objects: Record<string, unknown>[]) => objects.map(({ id }) => id).sort();
export const titles = (run: Transcript) =>
  run.records("pages").map((page) => page.properties[0].value.title[0].plain_text);

export async function fixture({ onTestFinished }: TestContext, streams = ["pages"]) {
  const notion = await startNotion();
  onTestFinished(notion.close);
  const requests = (part = "") => notion.server.requests.filter(({ path }) => path.includes(part));
  return { notion, workspace: notion.workspace, requests, ...syncsOf("source-notion", notion, streams) };
}
