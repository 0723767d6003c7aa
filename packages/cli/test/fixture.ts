import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "@gapless/testkit";
import type { TestContext } from "vitest";
import { populate, startSlack } from "../../../connectors/source-slack/test/stand-in/index.ts";

export const GAPLESS = join(import.meta.dirname, "../dist/main.js");

/** A folder in which `gapless` is run as a user would run it. */
export function machine(env: Record<string, string> = {}) {
  const folder = scratchFolder();
  const start = (...args: string[]) => {
    const child = spawn(process.execPath, [GAPLESS, ...args], {
      cwd: folder,
      env: { ...process.env, TMPDIR: scratchFolder(), ...env },
    });
    const seen = { stdout: "", stderr: "" };
    child.stdout.setEncoding("utf8").on("data", (text) => (seen.stdout += text));
    child.stderr.setEncoding("utf8").on("data", (text) => (seen.stderr += text));
    return { child, seen, ended: once(child, "close").then(([code]) => ({ code, ...seen })) };
  };
  const run = (...args: string[]) => start(...args).ended;
  return {
    folder,
    env,
    start,
    run,
    json: async (...args: string[]) => JSON.parse((await run(...args, "--json")).stdout),
    write: (name: string, content: string | Buffer | object) =>
      writeFileSync(
        join(folder, name),
        typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content),
      ),
  };
}

/** A Slack stand-in with one channel, and a machine whose slack.yaml copies it into ./out. */
export async function slackMachine({ onTestFinished }: TestContext, messages = 40, connection = {}) {
  const slack = await startSlack();
  onTestFinished(slack.close);
  const [general] = populate(slack.workspace, { messages, channels: 1, threaded: 0 });
  const here = machine({ ...slack.env });
  const file = {
    source: "slack",
    config: slack.config,
    streams: ["users", "channel_messages"],
    to: "out",
    ...connection,
  };
  here.write("slack.yaml", file);
  return { ...here, slack, general, file, out: join(here.folder, "out") };
}
