import { cpSync, existsSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { ConfigError, messageOf } from "@gapless/core";
import manifest from "../../../../package.json" with { type: "json" };
import { INSTALLED } from "../connectors.ts";
import { paint, print } from "../terminal.ts";
import { sourceName, TEMPLATES, writeSource } from "./template.ts";

const TARBALLS = ["core", "testkit"].map((name) =>
  join(INSTALLED, "packages", name, "dist", `gapless-${name}-${manifest.version}.tgz`),
);

/** Makes a project of its own, in a folder that is named as was typed. */
export function newProject(folder: string): void {
  const name = sourceName(folder);
  if (![TEMPLATES, ...TARBALLS].every((path) => existsSync(path))) {
    throw new ConfigError(
      "This copy of gapless has no kit for new sources, which its image leaves out. Install the command from its tarball, or build the checkout.",
    );
  }
  if (existsSync(folder) && entriesOf(folder)?.length !== 0)
    throw new ConfigError(`${folder} exists already. Choose another name, or remove it.`);

  try {
    mkdirSync(join(folder, "vendor"), { recursive: true });
    for (const tarball of TARBALLS) cpSync(tarball, join(folder, "vendor", basename(tarball)));
    const documentation = `https://example.com/source-${name}`;
    writeSource(folder, join(TEMPLATES, "project"), { name, documentation });
  } catch (error) {
    // Half a project would stand in the way of the next try.
    for (const entry of entriesOf(folder) ?? []) rmSync(join(folder, entry), { recursive: true });
    throw new ConfigError(
      `${folder} could not be written: ${messageOf(error)}. Run this in a folder that you may write to, and that has room.`,
    );
  }
  print(`Made ${folder}, a source with one stream, a stand-in and tests. Its README.md says what to change.`);
  print(`Next: ${paint("cyan", `cd ${folder} && npm install && npm test`)}`);
}

function entriesOf(folder: string): string[] | undefined {
  try {
    return readdirSync(folder);
  } catch {
    return undefined;
  }
}
