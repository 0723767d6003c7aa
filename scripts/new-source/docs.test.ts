// The manual's listings are copies of files that the conformance suite runs.
import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { machine } from "../../packages/cli/test/fixture.ts";
import { ROOT } from "../workspace.ts";

/** Each listing starts with a comment that gives its path from `folder`. */
function checkedListings(page: string, folder: string) {
  const listings = [...readFileSync(join(ROOT, page), "utf8").matchAll(/```ts\n(?:\/\/ )?(.*?)\n(.*?)```/gs)];
  for (const [, path, code] of listings) expect(code, path).toBe(readFileSync(join(folder, path), "utf8"));
  return listings.map(([, path]) => path);
}

test("the tutorial shows the files that gapless new-source makes", async () => {
  const { run, folder } = machine();
  await run("new-source", "acme");
  expect(checkedListings("docs/new-source.md", folder)).toContain("acme/src/streams/tickets.ts");
});

test("the recipes show every stream of the example", () => {
  const streams = globSync("examples/recipes/src/streams/*.ts", { cwd: ROOT });
  expect(streams).not.toEqual([]);
  expect(checkedListings("docs/recipes.md", ROOT)).toEqual(expect.arrayContaining(streams));
});
