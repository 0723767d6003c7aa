// Bundles the package in the working directory: src/main.ts becomes the executable dist/main.js.
import { chmod, copyFile, readFile, rm, writeFile } from "node:fs/promises";
import { parseArgs } from "node:util";
import { build } from "esbuild";
import { z } from "zod";

const Manifest = z.object({
  /** Packages that load a compiled binary. They stay outside the bundle. */
  nativeDependencies: z.array(z.string()).default([]),
});

// Bundled CommonJS packages still expect these names.
const COMMONJS_NAMES = [
  'import { createRequire as gaplessCreateRequire } from "node:module";',
  "const require = gaplessCreateRequire(import.meta.url);",
].join("\n");

const manifest = Manifest.parse(JSON.parse(await readFile("package.json", "utf8")));
// Further entry points, such as a worker thread's, are given as arguments.
const { positionals } = parseArgs({ allowPositionals: true });

await rm("dist", { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: [{ in: "src/main.ts", out: "program" }, ...positionals],
  entryNames: "[name]",
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node24",
  external: manifest.nativeDependencies,
  banner: { js: COMMONJS_NAMES },
  define: { __dirname: "import.meta.dirname", __filename: "import.meta.filename" },
  metafile: true,
  logLevel: "warning",
});
await writeFile("dist/inputs.json", JSON.stringify(Object.keys(metafile.inputs)));
await copyFile(new URL("launcher.js", import.meta.url), "dist/main.js");
await chmod("dist/main.js", 0o755);
