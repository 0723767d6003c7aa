// Installs the outside programs that the interop checks run, on demand, under the git-ignored .cache/.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { mkdir, readdir, readFile, readlink, rm, symlink, writeFile } from "node:fs/promises";
import { type AddressInfo, createServer } from "node:net";
import { basename, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { promisify } from "node:util";

const CACHE = join(import.meta.dirname, "../../.cache/tools");
/** Building takes far longer than the checks then run, so it neither optimises nor describes the code. */
const QUICK_GO_BUILD = ["-gcflags=all=-N -l -dwarf=false", "-ldflags=-w"];

async function run(program: string, args: string[], env: NodeJS.ProcessEnv = {}): Promise<void> {
  try {
    await promisify(execFile)(program, args, { env: { ...process.env, ...env }, maxBuffer: 2 ** 26 });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOENT") throw error;
    throw new Error(`The interop checks need ${program} on the PATH. Install it and run them again.`);
  }
}

/** Two checks that run side by side may want one tool. The lock of a process that has ended is void. */
async function lock(path: string): Promise<() => Promise<void>> {
  await mkdir(CACHE, { recursive: true });
  const release = (): Promise<void> => rm(path, { force: true });
  for (;;) {
    try {
      await symlink(String(process.pid), path);
      return release;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
      const holder = await readlink(path).catch(() => undefined);
      if (holder && !isRunning(Number(holder))) await release();
      await setTimeout(500);
    }
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** The folder is named after its pins, so a changed version installs afresh and a cut install is redone. */
async function installOnce(
  name: string,
  pins: readonly string[],
  install: (folder: string) => Promise<void>,
): Promise<string> {
  const digest = createHash("sha256").update(pins.join("\n")).digest("hex").slice(0, 8);
  const folder = join(CACHE, `${name}-${digest}`);
  const finished = join(folder, ".installed");
  if (existsSync(finished)) return folder;
  const release = await lock(`${folder}.lock`);
  try {
    if (existsSync(finished)) return folder;
    await rm(folder, { recursive: true, force: true });
    await mkdir(folder, { recursive: true });
    await install(folder);
    await writeFile(finished, pins.join("\n"));
    return folder;
  } finally {
    await release();
  }
}

/** Gives the `bin` folder of a Python environment that holds the requirements, such as `pyarrow==26.0.1`. */
export async function pythonEnvironment(name: string, requirements: readonly string[]): Promise<string> {
  const folder = await installOnce(name, requirements, async (target) => {
    await run("python3", ["-m", "venv", target]);
    await run(join(target, "bin/pip"), ["install", "--quiet", "--no-compile", ...requirements]);
  });
  return join(folder, "bin");
}

/** Gives the path of the program `name`, built from a module such as `github.com/owner/name@v1.2.3`. */
export async function goProgram(name: string, module: string): Promise<string> {
  const folder = await installOnce(name, [module], (target) =>
    run("go", ["install", ...QUICK_GO_BUILD, module], { GOBIN: target, CGO_ENABLED: "0" }),
  );
  return join(folder, name);
}

/** Gives the path of the program built from a Go module of ours, whose go.sum pins what it needs. */
export async function localGoProgram(source: string): Promise<string> {
  const name = basename(source);
  const files = (await readdir(source)).sort().map((file) => readFile(join(source, file), "utf8"));
  const folder = await installOnce(name, await Promise.all(files), (target) =>
    run("go", ["build", "-C", source, ...QUICK_GO_BUILD, "-buildvcs=false", "-o", join(target, name)], {
      CGO_ENABLED: "0",
    }),
  );
  return join(folder, name);
}

/** Gives the `node_modules` folder of npm packages that are too large or too odd to be dev dependencies. */
export async function npmPackages(name: string, packages: readonly string[]): Promise<string> {
  const folder = await installOnce(name, packages, async (target) => {
    await writeFile(join(target, "package.json"), "{}");
    await run("npm", ["install", "--prefix", target, "--ignore-scripts", "--no-audit", ...packages]);
  });
  return join(folder, "node_modules");
}

/** Gives the folder of the jars that the Maven project in `pom` depends on. */
export async function mavenLibraries(name: string, pom: string): Promise<string> {
  return installOnce(name, [await readFile(pom, "utf8")], (target) =>
    run("mvn", [
      "--quiet",
      "--batch-mode",
      "--file",
      pom,
      "dependency:copy-dependencies",
      `-DoutputDirectory=${target}`,
    ]),
  );
}

/** For an outside server that cannot choose its own. */
export async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}
