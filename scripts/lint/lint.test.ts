// Plants each violation in a small workspace, and runs the real configuration on it.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../../packages/testkit/src/index.ts";
import { ROOT } from "../workspace.ts";

const CORE = "packages/core/src";

function lint(files: Record<string, string>) {
  const root = scratchFolder();
  for (const path of ["biome.json", "scripts/lint/pure.grit"]) cpSync(join(ROOT, path), join(root, path));
  const manifest = (name: string) =>
    JSON.stringify({ name, type: "module", exports: { ".": "./src/index.ts" } });
  const all = { "package.json": "{}", ...files };
  mkdirSync(join(root, "node_modules/@gapless"), { recursive: true });
  for (const name of ["core", "google"]) {
    all[`packages/${name}/package.json`] = manifest(`@gapless/${name}`);
    symlinkSync(`../../packages/${name}`, join(root, "node_modules/@gapless", name));
  }
  for (const [path, text] of Object.entries(all)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  const runs = [
    [
      join(ROOT, "node_modules/.bin/biome"),
      "lint",
      "--vcs-enabled=false",
      "--reporter=github",
      "--max-diagnostics=none",
      ".",
    ],
    [process.execPath, join(ROOT, "scripts/lint/main.ts")],
  ].map(([program, ...args]) => spawnSync(program, args, { cwd: root, encoding: "utf8" }));
  return {
    passes: runs.every(({ status }) => status === 0),
    output: runs.map(({ stdout, stderr }) => stdout + stderr).join(""),
  };
}

const importing = (specifier: string, name: string, other: string) =>
  `import type { ${other} } from "${specifier}";\nexport type ${name} = ${other}[];\n`;

test("pure code passes, and so does waiting outside the pure folders", () => {
  const result = lint({
    [`${CORE}/ranges/span.ts`]: "export type Span = bigint;\n",
    [`${CORE}/ranges/gaps.ts`]: importing("./span.ts", "Gaps", "Span"),
    [`${CORE}/plan/next.ts`]: importing("../ranges/gaps.ts", "Next", "Gaps"),
    [`${CORE}/changes/stamp.ts`]:
      "// Nothing here may await Date.now().\nexport const asyncText = (now: number) => new Date(Math.floor(now));\n",
    [`${CORE}/run/wait.ts`]: "export const wait = async () => await Promise.resolve(Date.now());\n",
  });
  expect(result.passes, result.output).toBe(true);
});

test.for([
  ["in a connector", "connectors/source-a/src/a.ts", "./b.ts", "connectors/source-a/src/b.ts", "./a.ts"],
  ["in one of core's folders", `${CORE}/run/a.ts`, "./b.ts", `${CORE}/run/b.ts`, "./a.ts"],
  ["across packages", `${CORE}/index.ts`, "@gapless/google", "packages/google/src/index.ts", "@gapless/core"],
])("a circle of type imports %s fails", ([, first, toSecond, second, toFirst]) => {
  const result = lint({ [first]: importing(toSecond, "A", "B"), [second]: importing(toFirst, "B", "A") });
  expect(result).toEqual({ passes: false, output: expect.stringContaining("noImportCycles") });
});

test.for([
  ["two folders", "state/b.ts", "../run/c.ts"],
  ["a folder and a file beside it", "b.ts", "./run/c.ts"],
])("a circle between %s fails, though no files form one", ([, middle, back]) => {
  const result = lint({
    [`${CORE}/run/deep/a.ts`]: importing(`../../${middle}`, "A", "B"),
    [`${CORE}/${middle}`]: importing(back, "B", "C"),
    [`${CORE}/run/c.ts`]: "export type C = string;\n",
  });
  expect(result).toEqual({ passes: false, output: expect.stringContaining(`${middle} imports run/c.ts`) });
});

const IMPURE = [
  "export const a = await 1;",
  "for await (const a of []) console.log(a);",
  "export async function a() {}",
  "export const a = async () => 1;",
  "export const a = async function* () { yield 1; };",
  "export const a = { async b() {} };",
  "export class A { private async b() {} c = this.b; }",
  "export const a = Promise.resolve(1);",
  "export type A = () => Promise<void>;",
  "export const a = (b: { then(): void }) => b.then();",
  'export const a = import("./b.ts");',
  "export const a = Date.now();",
  "export const a = Date.now;",
  "export const a = new Date();",
  "export const a = Date();",
  "export const a = performance.now();",
  "export const a = globalThis.performance.now();",
  "export const a = process.hrtime.bigint();",
  "export const a = Math.random();",
  "setTimeout(() => {}, 1);",
  "setInterval(() => {}, 1);",
  "setImmediate(() => {});",
  'export { setTimeout } from "node:timers/promises";',
  'export { performance } from "node:perf_hooks";',
];

function unreported(folder: string, texts: string[]): string[] {
  const files = texts.map((text, index) => [`${CORE}/${folder}/planted-${index}.ts`, text]);
  const { passes, output } = lint(Object.fromEntries(files));
  const errors = output.split("\n").filter((line) => /^::error title=(plugin|\S+noRestricted)/.test(line));
  expect(passes).toBe(false);
  return files.flatMap(([path, text]) => (errors.some((line) => line.includes(path)) ? [] : text));
}

test.for(["ranges", "plan", "changes"])("waiting, a clock or chance in %s/ fails", (folder) => {
  expect(unreported(folder, IMPURE)).toEqual([]);
});

test("an import from outside ranges/ fails", () => {
  const outside = ["../json.ts", "../state/format.ts", "./../json.ts", "zod", "node:util", "@gapless/google"];
  expect(
    unreported(
      "ranges",
      outside.map((specifier) => importing(specifier, "A", "B")),
    ),
  ).toEqual([]);
});
