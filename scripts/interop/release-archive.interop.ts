// An archive that the release's own command wrote goes on under today's.
import { execFile } from "node:child_process";
import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { beforeAll, expect, test } from "vitest";
import { contentsOf } from "../../packages/cli/test/erasing/contents.ts";
import { LEAVER, THEIR_WORD, tracesIn } from "../../packages/cli/test/erasing/workspace.ts";
import { slackMachine } from "../../packages/cli/test/fixture.ts";
import { daysAgo, scratchFolder } from "../../packages/testkit/src/index.ts";
import { queryDuckdb, sqlTools } from "./readers.ts";
import { buildRelease } from "./release.ts";

const root = scratchFolder();

beforeAll(async () => {
  await Promise.all([
    buildRelease(root, ["packages/cli", "connectors/source-slack", "connectors/destination-local"]),
    sqlTools(),
  ]);
});

const ROWS = `
  SELECT concat_ws('|', ts, text, "user", channel_id, to_json(reactions), edited.ts) FROM channel_messages
  UNION ALL SELECT concat_ws('|', id, name, profile.real_name, is_bot) FROM users`;
const HISTORY = `
  SELECT text FROM channel_messages_history WHERE text LIKE 'version%'
  UNION ALL SELECT name FROM users_history WHERE name = 'leaver'`;

test.concurrent.for(["jsonl", "csv", "avro", "parquet"])(
  "in %s, the release's archive is read, syncs on, compacts, and gives the same rows",
  async (format, context) => {
    const { slack, general, env, folder, out, run, json } = await slackMachine(context, 30, { format });
    const release = async (...args: string[]) => {
      const options = { cwd: folder, env: { ...process.env, ...env } };
      const program = join(root, "packages/cli/dist/main.js");
      return (await promisify(execFile)(process.execPath, [program, ...args], options)).stdout;
    };
    const answer = async (query: string) =>
      queryDuckdb({ sql: (await run("views", "slack.yaml")).stdout, query });
    slack.workspace.addUser("leaver");
    const message = general.post("version 1", daysAgo(0.01));
    await release("sync", "slack.yaml");
    general.edit(message, "version 2");
    await release("sync", "slack.yaml", "--reread");
    const released = await queryDuckdb({ sql: await release("views", "slack.yaml"), query: ROWS });
    expect(released).toHaveLength(31 + slack.workspace.users.length);
    expect(await answer(ROWS)).toEqual(released);
    expect(await json("search", "version", "slack.yaml")).toMatchObject({ text: "version 2" });
    const queried = await run(
      "query",
      "slack.yaml",
      `SELECT list(row ORDER BY row) AS rows FROM (${ROWS}) AS t(row)`,
      "--format",
      "json",
    );
    expect(JSON.parse(queried.stdout).rows).toEqual(released);

    const parts = () =>
      globSync("channel_messages/*", { cwd: out }).map((key) => [key, readFileSync(join(out, key))]);
    const written = parts();
    slack.workspace.users.pop();
    general.post("new");
    expect(await json("sync", "slack.yaml")).toMatchObject({ outcome: "succeeded", errors: [] });
    expect(parts()).toEqual(expect.arrayContaining(written));
    expect(await json("verify", "slack.yaml", "--deep")).toMatchObject({ outcome: "sound", warnings: [] });

    const sql = (await run("views", "slack.yaml")).stdout;
    const before = await queryDuckdb({ sql, query: ROWS });
    expect(before.filter((row) => !row.includes("|new|"))).toEqual(
      released.filter((row) => !row.includes("leaver")),
    );
    const { streams } = await json("compact", "slack.yaml");
    expect(streams.find(({ name }) => name === "channel_messages").repeats_dropped).toBeGreaterThanOrEqual(
      30,
    );
    expect(parts().length).toBeLessThanOrEqual(2);
    expect(await queryDuckdb({ sql, query: ROWS })).toEqual(before);
    expect(await queryDuckdb({ sql, query: HISTORY })).toEqual(["leaver", "version 1", "version 2"]);
    expect((await run("verify", "slack.yaml", "--deep")).code).toBe(0);
  },
);

test.concurrent.for(["jsonl", "csv", "avro", "parquet"])(
  "in %s, a person is erased from the release's archive before any new sync",
  async (format, context) => {
    const { slack, general, env, folder, out, run, json } = await slackMachine(context, 30, { format });
    const leaver = slack.workspace.addUser("leaver");
    general.post(THEIR_WORD, daysAgo(0.01), { user: leaver });
    general.post("Liked", daysAgo(0.005), { reactions: [{ name: "eyes", count: 1, users: [leaver] }] });
    const program = join(root, "packages/cli/dist/main.js");
    await promisify(execFile)(process.execPath, [program, "sync", "slack.yaml"], {
      cwd: folder,
      env: { ...process.env, ...env },
    });

    expect(await json("forget", "slack.yaml", "--person", LEAVER, "--yes")).toMatchObject({
      outcome: "succeeded",
      streams: [
        { name: "users", records: 1 },
        { name: "channel_messages", records: 1, cleared: 1 },
      ],
    });
    expect(await json("sync", "slack.yaml")).toMatchObject({ outcome: "succeeded", warnings: [] });
    expect(tracesIn(await contentsOf(out), leaver)).toEqual([]);
    const sql = (await run("views", "slack.yaml")).stdout;
    expect(await queryDuckdb({ sql, query: "SELECT ts FROM channel_messages" })).toHaveLength(31);
    expect((await run("verify", "slack.yaml", "--deep")).code).toBe(0);
  },
);
