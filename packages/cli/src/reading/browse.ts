import { join } from "node:path";
import type { ReadableArchive } from "@gapless/reader";
import { type Health, serveArchives } from "@gapless/reader/browse";
import { INSTALLED } from "../connectors.ts";
import { onInterrupt } from "../interrupt.ts";
import { statusProblems } from "../status/problems.ts";
import { readStatus } from "../status/status.ts";
import { print, tell } from "../terminal.ts";
import { readableArchives } from "./archives.ts";
import { onTerminal } from "./telling.ts";

export async function browse(files: string[], { port }: { port: number }): Promise<void> {
  const address = await serveArchives(await readableArchives(files), {
    port,
    pageFolder: join(INSTALLED, "packages/cli/dist"),
    healthOf,
    telling: onTerminal(),
  });
  print(address);
  tell("Open this address in a browser on this machine. Whoever has it can read the archives. Ctrl-C stops.");
  await new Promise<void>((stop) => onInterrupt(stop));
}

async function healthOf({ file }: ReadableArchive): Promise<Health> {
  const status = await readStatus(file);
  const last = status.history.runs.at(-1);
  return {
    lastSync: last && { at: Date.parse(last.started_at), outcome: last.outcome },
    problems: statusProblems(status, undefined),
    streams: status.streams,
  };
}
