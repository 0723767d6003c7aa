import { randomUUID } from "node:crypto";
import { existsSync, globSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import manifest from "../../package.json" with { type: "json" };

const TEMPLATE = join(import.meta.dirname, "template");

/** Writes a new source under `root`'s connectors, and gives its folder. */
export function generateSource(root: string, typedName: string): string {
  const name = typedName.replace(/^source-/, "");
  if (!/^[a-z][a-z0-9]*(-[a-z0-9]+)*$/.test(name) || name.length > 40) {
    throw new Error(
      "Name the source in up to 40 lower-case letters, digits and dashes, such as: pnpm new-source acme-crm",
    );
  }
  const folder = join(root, "connectors", `source-${name}`);
  if (existsSync(folder)) throw new Error(`${folder} exists already. Choose another name, or remove it.`);
  const values: Record<string, string> = {
    name,
    title: name.replace(
      /(^|-)(.)/g,
      (_, dash: string, letter: string) => (dash ? " " : "") + letter.toUpperCase(),
    ),
    uuid: randomUUID(),
    zod: manifest.devDependencies.zod,
  };
  for (const file of globSync("**/*.tpl", { cwd: TEMPLATE })) {
    const target = join(folder, file.replace(/\.tpl$/, ""));
    const template = readFileSync(join(TEMPLATE, file), "utf8");
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(
      target,
      template.replace(/\{\{(\w+)\}\}/g, (whole, key: string) => values[key] ?? whole),
    );
  }
  return folder;
}
