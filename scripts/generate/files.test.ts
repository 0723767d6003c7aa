import { existsSync, globSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { connectorNames, ROOT } from "../workspace.ts";
import { generatedFiles } from "./files.ts";

const read = (path: string) => readFileSync(join(ROOT, path), "utf8");

test.for([...generatedFiles()])("%s is up to date; if not, run pnpm generate", async ([path, make]) => {
  expect(read(path)).toBe(await make());
});

test.for(connectorNames())(
  "%s's README has a blank line inside each tag, and anchors fields that exist",
  (name) => {
    const readme = read(`connectors/${name}/README.md`);
    const anchors = [...readme.matchAll(/<FieldAnchor field="([^"]+)">/g)].flatMap(([, fields]) =>
      fields.split(","),
    );
    expect(readme).not.toMatch(/<(FieldAnchor[^>]*|HideInUI)>(?!\n\n)|(?<!\n\n)<\/(FieldAnchor|HideInUI)>/);
    expect(anchors).not.toEqual([]);
    expect(
      anchors.filter((field) => !readme.includes(`| \`${field.trim().replace(/\[.*?\]/g, "")}\` |`)),
    ).toEqual([]);
  },
);

test("every link between the docs leads to a file, and to a heading in it", () => {
  const broken = globSync(["*.md", "docs/*.md", "connectors/*/*.md"], { cwd: ROOT }).flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)].flatMap(([link, file, heading]) => {
      const target = file ? join(dirname(page), file) : page;
      const slugs = () =>
        [...read(target).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
          title
            .toLowerCase()
            .replace(/[^\w -]/g, "")
            .replaceAll(" ", "-"),
        );
      return existsSync(join(ROOT, target)) && (!heading || slugs().includes(heading))
        ? []
        : [`${page}: ${link}`];
    }),
  );
  expect(broken).toEqual([]);
});
