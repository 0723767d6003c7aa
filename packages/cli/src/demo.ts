import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ConfigError, SystemError } from "@gapless/core";
import { stringify } from "yaml";
import * as z from "zod";
import { fileOf, INSTALLED } from "./connectors.ts";
import { search } from "./reading/search.ts";
import { chart, legend } from "./status/chart.ts";
import { readStatus } from "./status/status.ts";
import { summaryText } from "./sync/summary.ts";
import { sync } from "./sync/sync.ts";
import { paint, print } from "./terminal.ts";

const MARK = "# Made by gapless demo, which replaces this folder each time. Its data is generated.\n";
const StandIn = z.object({ url: z.string(), config: z.unknown() });
const SEARCHED = "freight export";

const STEPS = [
  {
    title: "A first sync, in a batch of 2,500 records a stream: the newest come first",
    batch: 2500,
    posts: 0,
  },
  {
    title: "#general got 2,000 messages. The newest come first, above a gap",
    batch: 1200,
    posts: 2000,
  },
  { title: "The next batch takes the gaps in turn", batch: 4000, posts: 0 },
  { title: "With no limit, every gap closes", batch: undefined, posts: 0 },
  { title: "Nothing has changed, so no message is copied again", batch: undefined, posts: 0 },
];

interface Served {
  child: ChildProcess;
  url: string;
  file: string;
}

/** Syncs a generated Slack workspace and mailbox, served on loopback, through the real connectors. */
export async function demo(folder: string): Promise<void> {
  const marked = join(folder, "slack.yaml");
  if (existsSync(marked) && readFileSync(marked, "utf8").startsWith(MARK))
    rmSync(folder, { recursive: true });
  if (existsSync(folder) && readdirSync(folder).length > 0) {
    throw new ConfigError(`${folder} is not empty, and the demo did not make it. Name another folder.`);
  }
  // A proxy cannot reach this machine's loopback.
  process.env.no_proxy = "*";
  mkdirSync(folder, { recursive: true });
  const [slack, gmail] = await Promise.all([serve("slack", folder, "."), serve("gmail", folder, "gmail")]);

  print(
    "This demo's Slack workspace and mailbox are generated, and served from this\nmachine. The connectors and the files are real.",
  );
  for (const [index, { title, batch, posts }] of STEPS.entries()) {
    slack.child.send(posts);
    await once(slack.child, "message");
    printHeading(index + 1, title);
    await syncFrom(slack, batch);
    const messages = (await readStatus(slack.file)).streams.find(({ name }) => name === "channel_messages");
    if (messages && index < STEPS.length - 1)
      print(["", ...chart(messages, process.stdout.columns || 80), legend()].join("\n"));
  }
  printHeading(STEPS.length + 1, "A Gmail mailbox gets an archive of its own");
  await syncFrom(gmail, undefined);
  for (const { child } of [slack, gmail]) child.disconnect();

  const files = [slack.file, gmail.file];
  printHeading(STEPS.length + 2, `One search reads both: gapless search "${SEARCHED}"`);
  await search(SEARCHED, files, {});
  const command = existsSync(join(INSTALLED, "pnpm-workspace.yaml")) ? "npx -y pnpm gapless" : "gapless";
  print(
    [
      `The archives are in ${folder}. To read them in a browser, run:`,
      `  ${paint("bold", `${command} browse ${files.map(asArgument).join(" ")}`)}`,
      'The commands "search", "query" and "status" take the same files.',
      'For your own workspace, run "gapless init slack": it shows how to make an app,\nasks for its token and writes slack.yaml. Then run "gapless sync slack.yaml".',
    ].join("\n\n"),
  );
}

/** Starts a source's stand-in, and writes its connection file. */
async function serve(source: string, folder: string, to: string): Promise<Served> {
  const child = fork(fileOf(`source-${source}`, "dist/serve.js"));
  const { url, config } = StandIn.parse((await once(child, "message"))[0]);
  const file = join(folder, `${source}.yaml`);
  writeFileSync(file, MARK + stringify({ source, config, files: true, to }));
  return { child, url, file };
}

async function syncFrom({ url, file }: Served, batch: number | undefined): Promise<void> {
  process.env.GAPLESS_API_URL = url;
  const summary = await sync(file, { maxRecords: batch, isQuiet: true });
  if (summary.outcome !== "succeeded") throw new SystemError("The demo's sync did not finish.");
  print(summaryText(summary));
}

function printHeading(number: number, title: string): void {
  print(`\n${paint("bold", `${number}. ${title}`)}`);
}

function asArgument(path: string): string {
  return /\s/.test(path) ? `"${path}"` : path;
}
