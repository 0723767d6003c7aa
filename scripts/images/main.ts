// pnpm images check <git revision>: builds the images that changed since then, and runs each.
// pnpm images publish: pushes each version that the registry does not have yet.
import { execFileSync } from "node:child_process";
import * as z from "zod";
import { ROOT } from "../workspace.ts";
import { affectedImages, allImages, DEFAULT_REGISTRY } from "./images.ts";
import { isPublished } from "./registry.ts";

const registry = (process.env.REGISTRY || DEFAULT_REGISTRY).toLowerCase();
const BAKE = ["buildx", "bake", "--file", "docker/docker-bake.json"];

function run(program: string, args: string[], input?: string): string {
  const env = { ...process.env, REGISTRY: registry };
  return execFileSync(program, args, {
    cwd: ROOT,
    env,
    input,
    encoding: "utf8",
    stdio: ["pipe", "pipe", "inherit"],
  });
}

function check(base: string): void {
  const changed = run("git", [
    "diff",
    "--name-only",
    "--no-renames",
    "-z",
    "--end-of-options",
    `${base}...HEAD`,
  ]).split("\0");
  for (const { name, version } of affectedImages(changed)) {
    run("docker", [...BAKE, name]);
    run("docker", [...BAKE, "--set", "*.platform=linux/amd64", "--load", name]);
    const start = ["run", "--rm", "--network", "none", `${registry}/${name}:${version}`];
    if (name === "gapless") z.literal(version).parse(run("docker", [...start, "--version"]).trim());
    else z.object({ type: z.literal("SPEC") }).parse(JSON.parse(run("docker", [...start, "spec"])));
    console.log(`${name} builds and runs`);
  }
}

async function publish(): Promise<void> {
  const { REGISTRY_USERNAME: username, REGISTRY_PASSWORD: password } = process.env;
  if (!username || !password) throw new Error("Set REGISTRY_USERNAME and REGISTRY_PASSWORD.");
  run(
    "docker",
    ["login", "--username", username, "--password-stdin", registry.replace(/\/.*/, "")],
    password,
  );
  for (const { name, version } of allImages()) {
    const exists = await isPublished(`${registry}/${name}`, version, { username, password });
    if (!exists) run("docker", [...BAKE, "--provenance=mode=max", "--sbom=true", "--push", name]);
    console.log(`${name}:${version} ${exists ? "exists, and is left as it is" : "is pushed"}`);
  }
}

try {
  const [command, base] = process.argv.slice(2);
  if (command === "publish") await publish();
  else if (command === "check" && base) check(base);
  else throw new Error("Usage: images check <git revision> | images publish");
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
