// The installable package, under npm, in a folder outside the checkout.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, globSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { populate, startSlack } from "../../connectors/source-slack/test/stand-in/index.ts";
import { daysAgo, scratchFolder } from "../../packages/testkit/src/index.ts";
import { connectorNames, ROOT } from "../workspace.ts";

const run = promisify(execFile);

const install = (cwd: string, ...args: string[]) => run("npm", ["install", "--no-audit", ...args], { cwd });

test("installed from its tarball under Node 20, gapless has every connector and its docs, and copies and reads Slack", async ({
  onTestFinished,
}) => {
  const cwd = scratchFolder();
  const slack = await startSlack();
  onTestFinished(slack.close);
  const [general] = populate(slack.workspace, { messages: 100, threaded: 0 });
  general.post("An aardvark", daysAgo(1));
  // xz is the codec whose binary npm leaves out under Node 20.
  const destination = { format: { format_type: "Avro", compression_codec: { codec: "xz" } } };
  const connection = { source: "slack", config: slack.config, to: "out", destination };
  writeFileSync(join(cwd, "slack.yaml"), JSON.stringify(connection));
  writeFileSync(join(cwd, "package.json"), "{}");
  await run("npm", ["pack", "--pack-destination", cwd], { cwd: ROOT });
  await install(cwd, "node@20");
  const env = { ...process.env, ...slack.env, PATH: `${cwd}/node_modules/.bin:${process.env.PATH}` };
  expect((await run("node", ["--version"], { env })).stdout).toMatch(/^v20\./);
  await run("npm", ["install", "--global", "--prefix", cwd, ...globSync(join(cwd, "*.tgz"))], { cwd, env });

  const { stdout } = await run(join(cwd, "bin/gapless"), ["sync", "slack.yaml"], { cwd, env });
  expect(stdout).toContain("Synced 220 records");
  expect(globSync("out/*/*.avro", { cwd })).toHaveLength(4);
  const gapless = async (...args: string[]) =>
    (await run(join(cwd, "bin/gapless"), args, { cwd, env })).stdout;
  const counts =
    "SELECT (SELECT count(*) FROM channel_messages) AS own, count(*) AS common FROM all_messages";
  expect(await gapless("query", "slack.yaml", counts, "--format", "csv")).toBe("own,common\r\n101,101\r\n");
  expect(JSON.parse(await gapless("search", "aardvark", "slack.yaml", "--json")).text).toBe("An aardvark");
  const browsing = spawn(join(cwd, "bin/gapless"), ["browse", "slack.yaml"], { cwd, env });
  onTestFinished(() => void browsing.kill());
  const [address] = await once(createInterface({ input: browsing.stdout }), "line");
  const page = await fetch(address);
  expect([page.status, await page.text()]).toEqual([200, expect.stringContaining("<script")]);

  const installed = join(cwd, "lib/node_modules/gapless");
  expect(globSync("connectors/*/dist/NOTICES.txt", { cwd: installed })).toHaveLength(connectorNames().length);
  const links = readFileSync(join(installed, "README.md"), "utf8").match(/(?<=\]\()[\w./-]+(?=[#)])/g) ?? [];
  expect(links).toContain("docs/queries.md");
  expect(links.filter((link) => !existsSync(join(installed, link)))).toEqual([]);
});

test("a global install from a git URL, which npm would leave broken, is refused with the flag that it needs", async () => {
  const cwd = scratchFolder();
  await expect(install(cwd, "--global", "--prefix", cwd, `git+file://${ROOT}`)).rejects.toThrow(
    "Add --install-links",
  );
});
