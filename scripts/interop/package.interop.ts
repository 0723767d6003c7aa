// The installable package, under npm, in a folder outside the checkout.
import { execFile } from "node:child_process";
import { globSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { populate, startSlack } from "../../connectors/source-slack/test/stand-in/index.ts";
import { scratchFolder } from "../../packages/testkit/src/index.ts";
import { connectorNames, ROOT } from "../workspace.ts";

const run = promisify(execFile);

test("installed from its tarball, gapless has every connector and copies Slack to Parquet", async ({
  onTestFinished,
}) => {
  const cwd = scratchFolder();
  const slack = await startSlack();
  onTestFinished(slack.close);
  populate(slack.workspace, { messages: 100, threaded: 0 });
  writeFileSync(join(cwd, "package.json"), "{}");
  writeFileSync(
    join(cwd, "slack.yaml"),
    JSON.stringify({ source: "slack", config: slack.config, to: "out", format: "parquet" }),
  );
  await run("npm", ["pack", "--pack-destination", cwd], { cwd: ROOT });
  await run("npm", ["install", "--no-audit", ...globSync(join(cwd, "*.tgz"))], { cwd });

  const { stdout } = await run(join(cwd, "node_modules/.bin/gapless"), ["sync", "slack.yaml"], {
    cwd,
    env: { ...process.env, ...slack.env },
  });
  expect(stdout).toContain("Synced 218 records");
  expect(globSync("out/*/*.parquet", { cwd })).toHaveLength(4);
  expect(globSync("node_modules/gapless/connectors/*/dist/NOTICES.txt", { cwd })).toHaveLength(
    connectorNames().length,
  );
});
