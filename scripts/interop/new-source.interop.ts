// A source of one's own, made in an empty folder outside the checkout from the tarballs alone.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, globSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, test } from "vitest";
import { queryViews } from "../../packages/cli/test/archives.ts";
import { scratchFolder, serve } from "../../packages/testkit/src/index.ts";
import { manifestIn, ROOT } from "../workspace.ts";

const home = scratchFolder();
const project = join(home, "acme");
const gapless = join(home, "global/bin/gapless");
const tarball = (name: string) => join(home, "tarballs", `${name}-${manifestIn(ROOT).version}.tgz`);

// Takes the place of the registry for our scope, to notice any look-up.
const registry = await serve(() => ({ status: 404, json: {} }));
const WATCHED = [`--@gapless:registry=${registry.url}`, "--no-audit", "--prefer-offline"];
afterAll(registry.close);

// Nothing of the checkout but its Node may be found, by the PATH or through the settings of the pnpm that runs this.
const isOurs = (name: string) =>
  /^(NODE_PATH|VITEST.*|npm_(?!config_(registry|.*proxy|cafile|userconfig)).*)$/i.test(name);
const PATH = process.env.PATH?.split(":").filter((folder) => !folder.startsWith(ROOT));
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !isOurs(name))),
  PATH: [join(process.execPath, ".."), ...(PATH ?? [])].join(":"),
};

async function run(cwd: string, program: string, args: string[], further = {}) {
  const result = await promisify(execFile)(program, args, { cwd, env: { ...env, ...further } }).catch(
    (error) => error,
  );
  expect(result.code ?? 0, result.stdout + result.stderr).toBe(0);
  return String(result.stdout);
}

beforeAll(async () => {
  await promisify(execFile)("pnpm", ["run", "pack"], { cwd: ROOT });
  cpSync(join(ROOT, "dist"), join(home, "tarballs"), { recursive: true });
  await run(home, "npm", ["install", "--global", "--prefix", "global", ...WATCHED, tarball("gapless")]);
  await run(home, gapless, ["new-source", "acme"]);
  await run(project, "npm", ["install", ...WATCHED]);
});

test("the project passes its type check, with that of the kit's own types, and its tests", async () => {
  await run(project, "npm", ["run", "typecheck", "--", "--skipLibCheck", "false"]);
  await run(project, "npm", ["test", "--", "--reporter=json", "--outputFile=report.json"]);
  const report = JSON.parse(readFileSync(join(project, "report.json"), "utf8"));
  expect(report).toMatchObject({ numFailedTests: 0, numPassedTests: 20 });
});

test("gapless syncs it by its path to Parquet, in batches, and then finds nothing new", async (context) => {
  await run(project, "npm", ["run", "build"]);
  const standIn = spawn(process.execPath, ["test/stand-in/serve.ts"], { cwd: project });
  context.onTestFinished(() => void standIn.kill());
  let printed = "";
  while (!/_URL=.*\n/.test(printed)) printed += (await once(standIn.stdout, "data"))[0];
  const variables = {
    GAPLESS_API_URL: /_URL=(.*)/.exec(printed)?.[1],
    STORAGE_EMULATOR_HOST: "http://127.0.0.1:9",
    ACME_API_TOKEN: "dummy-api-token",
  };
  const command = (...args: string[]) => run(home, gapless, args, variables);
  await command("init", "./acme/dist/main.js", "--yes", "--format", "parquet");
  expect(readFileSync(join(home, "acme.yaml"), "utf8")).toContain("source: ./acme/dist/main.js");

  const sync = async (...flags: string[]) =>
    JSON.parse(await command("sync", "acme.yaml", "--json", ...flags)).streams[0].records;
  expect([await sync("--max-records", "200"), await sync(), await sync()]).toEqual([200, 250, 0]);
  expect(globSync("archive/acme/tickets/*.parquet", { cwd: home })).toHaveLength(2);
  expect(await command("status", "acme.yaml")).toContain("tickets");
  const query = "SELECT concat_ws('|', count(*), max(id), typeof(max(updated_at))) FROM tickets";
  expect(await queryViews(await command("views", "acme.yaml"), [query])).toEqual([
    ["450|450|TIMESTAMP WITH TIME ZONE"],
  ]);
});

test("the Dockerfile's build step leaves a program that runs without the development packages", async () => {
  const context = scratchFolder();
  const text = (name: string) => readFileSync(join(project, name), "utf8");
  const kept = [...text(".dockerignore").matchAll(/^!(.*)/gm)].map(([, pattern]) => pattern);
  for (const path of globSync(kept, { cwd: project }))
    cpSync(join(project, path), join(context, path), { recursive: true });
  await run(context, "sh", ["-c", /^RUN (npm.*)/m.exec(text("Dockerfile"))?.[1] ?? "false"]);
  expect(globSync("node_modules/**/package.json", { cwd: context }).join()).not.toMatch(/vitest|typescript/);
  expect(await run(context, process.execPath, ["dist/main.js", "spec"])).toContain('"api_token"');
});

test("either tarball installs and loads alone, and no registry is asked for a name of ours", async () => {
  for (const name of ["core", "testkit"]) {
    const folder = join(home, `only-${name}`);
    mkdirSync(folder);
    writeFileSync(join(folder, "package.json"), "{}");
    await run(folder, "npm", ["install", ...WATCHED, tarball(`gapless-${name}`)]);
    await run(folder, process.execPath, ["--input-type=module", "--eval", `import "@gapless/${name}"`]);
  }
  expect(registry.requests).toEqual([]);
  expect(await run(project, "npm", ["config", "get", "@gapless:registry"])).toContain("registry.invalid");

  // The watch does notice one.
  await run(project, "sh", ["-c", `! npm view @gapless/core ${WATCHED[0]}`]);
  expect(registry.requests).not.toEqual([]);
});
