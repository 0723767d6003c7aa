import { spawn } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { finished } from "@gapless/testkit";
import { expect, test } from "vitest";
import { GAPLESS, machine } from "./fixture.ts";

test("the project has every placeholder filled, and takes Gapless's packages from its own folder", async () => {
  const { run, folder } = machine();
  expect(await run("new-source", "source-acme-crm")).toMatchObject({ code: 0, stderr: "" });
  const project = join(folder, "source-acme-crm");
  const files = readdirSync(project, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && !entry.name.endsWith(".tgz"))
    .map((entry) => readFileSync(join(entry.parentPath, entry.name), "utf8"));
  expect(files.filter((text) => /\{\{|workspace:|gapless\.invalid/.test(text))).toEqual([]);
  expect(readFileSync(join(project, "README.md"), "utf8")).toMatch(/^# Acme Crm\n/);

  const manifest = JSON.parse(readFileSync(join(project, "package.json"), "utf8"));
  const ours = Object.entries({ ...manifest.dependencies, ...manifest.devDependencies })
    .filter(([name]) => name.startsWith("@gapless/"))
    .map(([, version]) => existsSync(join(project, String(version).replace(/^file:/, ""))));
  expect([manifest.name, ours]).toEqual(["source-acme-crm", [true, true]]);
});

test.for(["", "Acme", "../up", "a/b", "a b", 'a"b', "1st", "acme-", "source-", "é", "a".repeat(41)])(
  "the name '%s' is refused, and nothing is written",
  async (name) => {
    const { run, folder } = machine();
    expect(await run("new-source", name)).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/^error: Name the source in .* such as acme-crm\.\n$/),
    });
    expect(readdirSync(folder)).toEqual([]);
  },
);

test("an empty folder is used, and anything else of that name is left alone", async () => {
  const { run, folder, write } = machine();
  for (const name of ["empty", "full"]) mkdirSync(join(folder, name));
  for (const path of ["full/notes", "file"]) write(path, "mine");
  symlinkSync("nowhere", join(folder, "link"));
  expect((await run("new-source", "empty")).code).toBe(0);
  for (const name of ["full", "file"])
    expect((await run("new-source", name)).stderr).toContain(`${name} exists already`);
  expect((await run("new-source", "link")).stderr).toContain("link could not be written");
  expect(readdirSync(join(folder, "full"))).toEqual(["notes"]);
  expect(readFileSync(join(folder, "file"), "utf8")).toBe("mine");
});

test("a copy of the command without the kit, as in the image, says so", async () => {
  const { folder, write } = machine();
  const copy = join(folder, "packages/cli/dist");
  cpSync(dirname(GAPLESS), copy, { recursive: true });
  symlinkSync(join(GAPLESS, "../../node_modules"), join(folder, "node_modules"));
  write("package.json", { type: "module" });
  const child = spawn(process.execPath, [join(copy, "main.js"), "new-source", "acme"], { cwd: folder });
  expect((await finished(child)).stderr).toContain("has no kit for new sources");
  expect(existsSync(join(folder, "acme"))).toBe(false);
});
