// The command on a machine that kills it, or that runs out of room.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { scratchFolder } from "@gapless/testkit";
import { describe, expect, test, vi } from "vitest";
import { BOT_TOKEN } from "../../../connectors/source-slack/test/stand-in/index.ts";
import { fakeMachine } from "./fake-source.ts";
import { GAPLESS, slackMachine } from "./fixture.ts";

const SOON = { timeout: 30_000, interval: 50 };
const AS_OLD_NODE = `data:text/javascript,Object.defineProperty(process.versions, "node", { value: "20.0.0" }); process.execPath = "old"`;

/** Runs `script` in a shell, in which `gapless` is the command. */
async function shell({ folder, env }: { folder: string; env: object }, script: string) {
  const child = spawn("sh", ["-c", `gapless() { "$0" "${GAPLESS}" "$@"; }; ${script}`, process.execPath], {
    cwd: folder,
    env: { ...process.env, TMPDIR: scratchFolder(), ...env },
  });
  const [stdout, stderr, [code]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, "close"),
  ]);
  return { stdout, stderr, code };
}

function filesWith(secret: string, folder: string) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .filter((path) => readFileSync(path, "utf8").includes(secret));
}

/** Each process that has this text in its environment or its arguments. */
function processesWith(mark: string, where = "environ") {
  return readdirSync("/proc").filter((pid) => {
    try {
      return /^\d+$/.test(pid) && readFileSync(`/proc/${pid}/${where}`, "latin1").includes(mark);
    } catch {
      return false;
    }
  });
}

describe.runIf(process.platform === "linux")("after kill -9", () => {
  test.concurrent.for([
    ["the command", []],
    ["a launcher that has handed over to another Node", ["--import", AS_OLD_NODE]],
  ] as const)(
    "of %s, a source that waits out a 429 ends, and no file ever held its token",
    async ([, flags], context) => {
      const { slack, folder, env } = await slackMachine(context);
      const TMPDIR = scratchFolder();
      slack.server.fault = ({ path }) =>
        path.endsWith("history") ? { status: 429, headers: { "retry-after": "600" } } : undefined;
      const command = spawn(process.execPath, [...flags, GAPLESS, "sync", "slack.yaml"], {
        cwd: folder,
        env: { ...process.env, ...env, TMPDIR },
      });
      let said = "";
      command.stderr.on("data", (chunk) => (said += chunk));
      await vi.waitFor(() => expect(said).toContain("rate limited"), SOON);
      expect(processesWith(TMPDIR)).toHaveLength(flags.length > 0 ? 4 : 3);
      expect(filesWith(BOT_TOKEN, TMPDIR)).toEqual([]);
      command.kill("SIGKILL");
      await vi.waitFor(() => expect(processesWith(TMPDIR)).toEqual([]), SOON);
    },
  );

  test.concurrent("another's source ends with its children, and its config goes, at the latest in the next run", async () => {
    const TMPDIR = scratchFolder();
    // The child opens the config again, and neither ends when it is asked to.
    const read = `process.on("SIGTERM", () => {});
      process.getBuiltinModule("child_process").spawn("sh", ["-c", 'trap "" TERM; cat "$0" > seen; sleep 600', flags[1]]);`;
    const here = fakeMachine({ read }, { config: { token: "dummy-token" } }, { TMPDIR });
    const started = async () => {
      here.put("seen", "");
      const { child } = here.start("sync", "c.yaml");
      await vi.waitFor(() => expect(here.read("seen")).toContain("dummy-token"), SOON);
      return child;
    };
    (await started()).kill("SIGKILL");
    await vi.waitFor(() => expect(processesWith(TMPDIR)).toEqual([]), SOON);
    expect(readdirSync(TMPDIR)).toEqual([]);

    // As in a power cut, nothing is left to clean up.
    await started();
    const watchdogs = processesWith("gapless-watchdog", "cmdline").filter((pid) =>
      processesWith(TMPDIR, "cmdline").includes(pid),
    );
    for (const pid of [...watchdogs, ...processesWith(TMPDIR)]) process.kill(Number(pid), "SIGKILL");
    await vi.waitFor(() => expect(processesWith(TMPDIR)).toEqual([]), SOON);
    const ofEarlierVersion = join(TMPDIR, "gapless-Ab12Cd");
    mkdirSync(ofEarlierVersion);
    writeFileSync(join(ofEarlierVersion, "config.json"), "dummy-token");
    utimesSync(ofEarlierVersion, 0, 0);
    expect(filesWith("dummy-token", TMPDIR)).toHaveLength(2);
    here.install({ read: "" });
    expect(await here.sync()).toMatchObject({ outcome: "succeeded" });
    expect(readdirSync(TMPDIR)).toEqual([]);
  });
});

test.concurrent("a TMPDIR that is missing or full is named, and keeps no token", async (context) => {
  const long = "x".repeat(100_000);
  const ours = await slackMachine(context);
  ours.write("slack.yaml", { ...ours.file, config: { ...ours.file.config, channel_filter: [long] } });
  const another = fakeMachine({}, { config: { token: BOT_TOKEN, long } });
  const TMPDIR = scratchFolder();
  const ended = await Promise.all([
    shell(ours, `export TMPDIR="${TMPDIR}/missing"; gapless sync slack.yaml`),
    shell(ours, `export TMPDIR="${TMPDIR}"; ulimit -f 64; gapless sync slack.yaml`),
    shell(another, `export TMPDIR="${TMPDIR}"; ulimit -f 64; gapless sync c.yaml`),
  ]);
  expect(ended).toEqual(
    ["it does not exist", "ulimit -f", "ulimit -f"].map((cause) => ({
      code: 1,
      stdout: "",
      stderr: expect.stringMatching(new RegExp(`^error: Temporary files .*${cause}.*TMPDIR.*\n$`)),
    })),
  );
  expect(readdirSync(TMPDIR)).toEqual([]);
});

test.concurrent.runIf(process.platform === "linux")(
  "output that is not written fails any command, but cuts no sync short, and a closed reader is no failure",
  async (context) => {
    const here = await slackMachine(context, 5);
    expect(await shell(here, "gapless sync slack.yaml > /dev/full 2>&1")).toMatchObject({ code: 1 });
    expect(await here.json("status", "slack.yaml")).toMatchObject({ last_sync: { outcome: "succeeded" } });
    const lost = [
      "gapless views slack.yaml > /dev/full",
      "gapless status slack.yaml --json > /dev/full",
      "gapless --version > /dev/full",
      // The first write succeeds in part.
      "ulimit -f 1; gapless views slack.yaml > views.sql",
    ];
    for (const script of lost)
      expect(await shell(here, script), script).toMatchObject({
        code: 1,
        stderr: expect.stringMatching(/^error: The output could not be written \((ENOSPC|EFBIG).*\n$/),
      });
    const { child, ended } = here.start("views", "slack.yaml");
    child.stdout.destroy();
    expect(await ended).toMatchObject({ code: 0, stderr: "" });
  },
);
