// The files that only GitHub, Docker and Kubernetes would otherwise read.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { ROOT } from "../workspace.ts";
import { TOOLS } from "./pinned-tools.ts";

let bin: string;
let actionlint: string;
beforeAll(async () => {
  bin = await TOOLS.linters();
  actionlint = await TOOLS.actionlint();
});

test.for([
  "actionlint .github/workflows/ci.yml",
  "zizmor --offline .github",
  "hadolint docker/Dockerfile",
  "hadolint packages/cli/template/project/Dockerfile.tpl",
  "kubernetes-validate --strict docker/cronjob.yaml",
  "check-jsonschema --builtin-schema vendor.compose-spec docker/compose.yaml",
  "check-jsonschema --builtin-schema vendor.github-workflows .github/workflows/ci.yml",
  "check-jsonschema --builtin-schema vendor.dependabot .github/dependabot.yml",
])("%s passes", (command) => {
  const [program = "", ...args] = command.split(" ");
  const { status, stdout, stderr } = spawnSync(
    program === "actionlint" ? actionlint : join(bin, program),
    args,
    { cwd: ROOT, encoding: "utf8" },
  );
  expect(status, stdout + stderr).toBe(0);
});
