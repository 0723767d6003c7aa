// The last release's own code, out of this repository's history.
import { execFile } from "node:child_process";
import { mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { promisify } from "node:util";
import { ROOT } from "../workspace.ts";

const RELEASE = "503ce47";
const LIBRARIES = ["core", "formats", "sink", "storage"].map((name) => `packages/${name}`);

export async function run(cwd: string, program: string, ...args: string[]): Promise<void> {
  await promisify(execFile)(program, args, { cwd }).catch((error) => {
    throw new Error(`${error.message}${error.stdout}`);
  });
}

/** Puts the source and the manifest of each package, such as `packages/core`, under `root`. */
export async function unpackRelease(
  root: string,
  folders: readonly string[],
  further: string[] = [],
): Promise<void> {
  const archive = join(root, "release.tar");
  const paths = folders.flatMap((folder) => [`${folder}/src`, `${folder}/package.json`]).concat(further);
  await run(ROOT, "git", "archive", `--output=${archive}`, RELEASE, ...paths).catch((cause) => {
    throw new Error(`This check needs the commit ${RELEASE}. Run "git fetch --unshallow".`, { cause });
  });
  await run(root, "tar", "-xf", archive);
}

/** Builds programs of the release, such as `packages/cli`. Its packages find each other, and this checkout's outside libraries. */
export async function buildRelease(root: string, programs: readonly string[]): Promise<void> {
  const folders = [...LIBRARIES, ...programs];
  await unpackRelease(root, folders, ["package.json", "connectors/*/*.yaml"]);
  mkdirSync(join(root, "node_modules/@gapless"), { recursive: true });
  for (const folder of folders) {
    symlinkSync(join(root, folder), join(root, "node_modules/@gapless", basename(folder)));
    const libraries = join(folder, "node_modules");
    mkdirSync(join(root, libraries));
    for (const name of readdirSync(join(ROOT, libraries)).filter((each) => each !== "@gapless"))
      symlinkSync(join(ROOT, libraries, name), join(root, libraries, name));
  }
  const worker = join(root, "packages/formats/src/encoding-worker.ts");
  for (const program of programs) {
    const further = program.includes("destination") ? [worker] : [];
    await run(join(root, program), process.execPath, join(ROOT, "scripts/bundle.ts"), ...further);
  }
}
