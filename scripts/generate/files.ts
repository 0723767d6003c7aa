import { bakeFile } from "../images/images.ts";
import { connectorNames } from "../workspace.ts";
import { readmeOf } from "./tables.ts";

/** How to make each generated file, by its path from the root. */
export function generatedFiles(): Map<string, () => Promise<string>> {
  return new Map([
    ["docker/docker-bake.json", async () => `${JSON.stringify(bakeFile(), null, 2)}\n`],
    ...connectorNames().map((name) => [`connectors/${name}/README.md`, () => readmeOf(name)] as const),
  ]);
}
