// Packs the package in the working directory, core or the test kit, for sources outside this repository.
// It leaves one tarball in dist/, with compiled code and types.
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import * as z from "zod";
import { manifestIn, ROOT } from "./workspace.ts";

const Packed = z.object({
  description: z.string(),
  exports: z.record(z.string(), z.string()),
  kit: z.object({
    /** The rest serve this repository alone. */
    exports: z.array(z.string()),
    dependencies: z.array(z.string()),
    /** Packages whose objects pass between the kit and a source, so that both must use one copy. */
    peerDependencies: z.array(z.string()),
    /** Programs that no export imports. */
    programs: z.array(z.string()).default([]),
  }),
});

const PACKAGES = join(ROOT, "packages");
const root = manifestIn(ROOT);
const own = manifestIn(".");
const { description, exports, kit } = Packed.parse(JSON.parse(fs.readFileSync("package.json", "utf8")));
const sourceOf = (name: string): string => resolve(z.string().parse(exports[name]));

function compile(folder: string): void {
  const project = join(folder, "tsconfig.json");
  const compilerOptions = {
    noEmit: false,
    declaration: true,
    rewriteRelativeImportExtensions: true,
    rootDir: PACKAGES,
    outDir: "dist",
    typeRoots: [join(ROOT, "node_modules/@types")],
    // Reached through a path and not as a package, core is compiled along with the test kit.
    paths: { "@gapless/core": [join(PACKAGES, "core/src/index.ts")] },
  };
  const files = [...kit.exports.map(sourceOf), ...kit.programs.map((path) => resolve(path))];
  const settings = { extends: join(ROOT, "tsconfig.json"), compilerOptions, files, include: [] };
  fs.writeFileSync(project, JSON.stringify(settings));
  execFileSync(join(ROOT, "node_modules/.bin/tsc"), ["--project", project], { stdio: "inherit" });
}

/** npm asks a registry for every package that a manifest names, even an optional peer, and ours are on none. */
function useOwnCopyOfCore(dist: string): void {
  for (const path of fs.globSync(join(dist, "**/*.{js,ts}"))) {
    const core = relative(dirname(path), join(dist, "core/src/index.js")).replaceAll(sep, "/");
    fs.writeFileSync(path, fs.readFileSync(path, "utf8").replaceAll('"@gapless/core"', `"${core}"`));
  }
}

function manifest(): object {
  const known = { ...root.devDependencies, ...own.dependencies };
  const versionsOf = (names: string[]): object =>
    Object.fromEntries(names.map((name) => [name, z.string().parse(known[name])]));
  const compiled = (name: string): string =>
    `./dist/${relative(PACKAGES, sourceOf(name)).replaceAll(sep, "/").replace(/\.ts$/, ".js")}`;
  return {
    name: own.name,
    version: root.version,
    description,
    license: "MIT",
    private: true,
    type: "module",
    engines: { node: ">=24" },
    files: ["dist"],
    exports: Object.fromEntries(kit.exports.map((name) => [name, compiled(name)])),
    dependencies: versionsOf(kit.dependencies),
    peerDependencies: versionsOf(kit.peerDependencies),
  };
}

const folder = fs.mkdtempSync(join(tmpdir(), "gapless-kit-"));
try {
  compile(folder);
  useOwnCopyOfCore(join(folder, "dist"));
  fs.writeFileSync(join(folder, "package.json"), `${JSON.stringify(manifest(), null, 2)}\n`);
  fs.cpSync(join(ROOT, "LICENSE"), join(folder, "LICENSE"));
  // These flags overrule the settings of an npm that runs this build.
  const flags = ["--pack-destination", folder, "--dry-run=false", "--loglevel", "error"];
  execFileSync("npm", ["pack", ...flags], { cwd: folder, stdio: ["ignore", "ignore", "inherit"] });
  fs.rmSync("dist", { recursive: true, force: true });
  for (const tarball of fs.globSync(join(folder, "*.tgz")))
    fs.cpSync(tarball, join("dist", basename(tarball)));
} finally {
  fs.rmSync(folder, { recursive: true, force: true });
}
