// Who may write to an archive, and when.
import { globSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { daysAgo } from "@gapless/testkit";
import { recordsInFolder } from "@gapless/testkit/crash";
import { expect, test, vi } from "vitest";
import { startSlack } from "../../../connectors/source-slack/test/stand-in/index.ts";
import { queryViews } from "./archives.ts";
import { fakeMachine, list } from "./fake-source.ts";
import { slackMachine } from "./fixture.ts";

const until = (check: () => void) => vi.waitFor(check, 60_000);

/** As `NODE_OPTIONS`, it sets the wall clock of the command and its connectors. */
function clockAhead(ms: number): string {
  const program = `const Real = Date; globalThis.Date = class extends Real {
    constructor(...given) { super(...(given.length ? given : [Real.now() + ${ms}])); }
    static now() { return Real.now() + ${ms}; }
  };`;
  return `--import=data:text/javascript,${encodeURIComponent(program)}`;
}

test.concurrent.for([
  [["users", "channel_messages"], ["users", "threads"], "jsonl"],
  [["users"], ["users", "threads"], "iceberg"],
] as const)(
  "an archive of %j refuses another account for %j before any write",
  async ([first, then, format], context) => {
    const { json, run, write, env, file, out } = await slackMachine(context, 3, { streams: first, format });
    await run("sync", "slack.yaml");
    const contents = () =>
      globSync("**/*", { cwd: out })
        .filter((key) => key !== "_gapless/runs.json" && statSync(join(out, key)).isFile())
        .map((key) => [key, readFileSync(join(out, key))]);
    const before = contents();
    const other = await startSlack();
    context.onTestFinished(other.close);
    other.workspace.teamId = "T0OTHER";
    other.workspace.addUser("stranger");
    Object.assign(env, other.env);
    write("slack.yaml", { ...file, streams: then });
    const refusal = [
      expect.stringMatching(/belongs to the account T\w+, but these credentials are for T0OTHER/),
    ];
    expect(await json("sync", "slack.yaml")).toMatchObject({ outcome: "failed", errors: refusal });
    expect(await json("check", "slack.yaml")).toMatchObject({ outcome: "failed", errors: refusal });
    expect(contents()).toEqual(before);
  },
);

/** A source that reads the ids in a file, and then waits for as long as the file "hold" exists. */
const HELD = {
  streams: [list("users")],
  read: `for (const id of JSON.parse(fs.readFileSync("ids", "utf8"))) record("users", { id });
    const isHeld = fs.existsSync("hold");
    fs.writeFileSync("waiting", "");
    const timer = setInterval(() => isHeld && !fs.existsSync("go") || clearInterval(timer), 20);`,
};

test.concurrent("a sync that is suspended past its lease deletes nothing when it goes on", async () => {
  const { start, sync, put, has, read, ids, folder, run } = fakeMachine(HELD);
  put("ids", "[1]");
  put("hold", "");
  const first = start("sync", "c.yaml");
  await until(() => expect(has("waiting")).toBe(true));
  first.child.kill("SIGSTOP");
  // This stands for the minute that the lease lasts.
  const lease = JSON.parse(read("out/_gapless/lock.json"));
  put("out/_gapless/lock.json", JSON.stringify({ ...lease, renewed_at: lease.renewed_at - 61_000 }));
  put("ids", "[1, 2]");
  put("go", "");
  expect((await sync()).outcome).toBe("succeeded");
  const newer = globSync("out/users/*", { cwd: folder });
  first.child.kill("SIGCONT");
  expect(await first.ended).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("took over this archive"),
  });
  expect(globSync("out/users/*", { cwd: folder })).toEqual(expect.arrayContaining(newer));
  await sync();
  expect([ids("users"), (await run("verify", "c.yaml")).code]).toEqual([[1, 2], 0]);
});

test.concurrent("a wrong clock frees no lease, here or elsewhere, and compact and sync keep each other out", async () => {
  const { start, run, put, has, read, env } = fakeMachine(HELD);
  put("ids", "[1]");
  put("hold", "");
  const first = start("sync", "c.yaml");
  await until(() => expect(has("waiting")).toBe(true));
  const refused = (by: string) => ({ code: 1, stderr: expect.stringContaining(`${by} of `) });
  expect(await run("compact", "c.yaml")).toMatchObject(refused("Another sync"));
  env.NODE_OPTIONS = clockAhead(120_000);
  expect(await run("sync", "c.yaml")).toMatchObject(refused("Another sync"));
  const lease = JSON.parse(read("out/_gapless/lock.json"));
  put("go", "");
  expect((await first.ended).code).toBe(0);

  const renew = () =>
    put(
      "out/_gapless/lock.json",
      JSON.stringify({ ...lease, command: "compact", machine: "another", renewed_at: Date.now() }),
    );
  renew();
  const timer = setInterval(renew, 2000);
  const ended = await run("sync", "c.yaml").finally(() => clearInterval(timer));
  expect(ended).toMatchObject(refused("A compaction"));
});

test.concurrent("after a sync with the clock a day ahead, the next sync's version still wins", async (context) => {
  const { general, run, json, env, out } = await slackMachine(context, 0, { streams: ["channel_messages"] });
  const message = general.post("old", daysAgo(0.01));
  env.NODE_OPTIONS = clockAhead(86_400_000);
  await run("sync", "slack.yaml");
  env.NODE_OPTIONS = "";
  general.edit(message, "new");
  expect((await json("sync", "slack.yaml")).warnings).toContainEqual(expect.stringContaining("24.0 h ahead"));
  expect(recordsInFolder(out, "channel_messages").map(({ text }) => text)).toEqual(["old", "new"]);
  const { stdout } = await run("views", "slack.yaml");
  expect(await queryViews(stdout, ["SELECT text FROM channel_messages"])).toEqual([["new"]]);
});
