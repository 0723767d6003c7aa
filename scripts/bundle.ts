// Bundles the package in the working directory: src/main.ts becomes the executable dist/main.js.
import { existsSync } from "node:fs";
import { mkdir, readdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { build } from "esbuild";
import { commonJsImports } from "./commonjs-imports.ts";
import { noticesOf } from "./notices.ts";
import { manifestIn } from "./workspace.ts";

// Bundled CommonJS packages still expect these names.
const COMMONJS_NAMES = [
  'import { createRequire as gaplessCreateRequire } from "node:module";',
  "const require = gaplessCreateRequire(import.meta.url);",
].join("\n");

const manifest = manifestIn(".");
// Further entry points, such as a worker thread's, are given as arguments, and a page for browsers by its folder.
const { positionals, values } = parseArgs({ allowPositionals: true, options: { page: { type: "string" } } });

const program = await build({
  entryPoints: [{ in: "src/main.ts", out: "program" }, ...positionals],
  entryNames: "[name]",
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node24",
  external: manifest.nativeDependencies,
  alias: { "https-proxy-agent": fileURLToPath(new URL("global-agent.ts", import.meta.url)) },
  plugins: [commonJsImports],
  banner: { js: COMMONJS_NAMES },
  define: { __dirname: "import.meta.dirname", __filename: "import.meta.filename" },
  metafile: true,
  write: false,
  logLevel: "warning",
});

const page = await build({
  entryPoints: values.page ? ["html", "tsx", "css"].map((ending) => `${values.page}/page.${ending}`) : [],
  outdir: "dist",
  bundle: true,
  minify: true,
  format: "esm",
  loader: { ".html": "copy" },
  metafile: true,
  write: false,
  logLevel: "warning",
});

const inputs = [program, page].flatMap(({ metafile }) => Object.keys(metafile.inputs));
const outputFiles = [...program.outputFiles, ...page.outputFiles];
const files = new Map<string, string | Uint8Array>([
  ...outputFiles.map((file) => [basename(file.path), file.contents] as const),
  ["NOTICES.txt", noticesOf(inputs.filter((input) => existsSync(input)))],
  ["main.js", await readFile(new URL("launcher.js", import.meta.url))],
]);
// Each file is replaced whole, so a failed build or one beside a running test leaves a program that works.
await mkdir("dist", { recursive: true });
for (const [name, content] of files) {
  const draft = `dist/.${process.pid}`;
  await writeFile(draft, content, { mode: name === "main.js" ? 0o755 : 0o644 });
  await rename(draft, `dist/${name}`);
}
for (const name of await readdir("dist")) {
  if (!files.has(name) && !name.startsWith(".")) await rm(`dist/${name}`, { force: true });
}
