// The installable package, under npm, in a folder outside the checkout.
import { execFile } from "node:child_process";
import { existsSync, globSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { populate, startSlack } from "../../connectors/source-slack/test/stand-in/index.ts";
import { scratchFolder } from "../../packages/testkit/src/index.ts";
import { connectorNames, ROOT } from "../workspace.ts";

const run = promisify(execFile);

const install = (cwd: string, ...args: string[]) => run("npm", ["install", "--no-audit", ...args], { cwd });

test("installed from its tarball under Node 20, gapless has every connector and its docs, and copies Slack", async ({
  onTestFinished,
}) => {
  const cwd = scratchFolder();
  const slack = await startSlack();
  onTestFinished(slack.close);
  populate(slack.workspace, { messages: 100, threaded: 0 });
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
  expect(stdout).toContain("Synced 218 records");
  expect(globSync("out/*/*.avro", { cwd })).toHaveLength(4);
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
