// pnpm new-source <name>: a working HTTP source, installed, formatted and built.
import { spawnSync } from "node:child_process";
import { relative } from "node:path";
import { ROOT } from "../workspace.ts";
import { generateSource } from "./generate.ts";

function run(command: string): void {
  if (spawnSync(command, { cwd: ROOT, shell: true, stdio: ["ignore", "ignore", "inherit"] }).status === 0)
    return;
  throw new Error(
    `"${command}" failed. The source's files are written; run it again once the cause is fixed.`,
  );
}

try {
  const folder = relative(ROOT, generateSource(ROOT, process.argv[2] ?? ""));
  run("pnpm install --no-frozen-lockfile");
  run(`biome check --write ${folder}`);
  run("pnpm run generate");
  console.log(`Made ${folder}. Test it with: npx -y pnpm test ${folder}\nNext: docs/new-source.md`);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
