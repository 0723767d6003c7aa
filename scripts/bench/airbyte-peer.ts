import { cpSync, globSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "../../packages/testkit/src/index.ts";
import { pythonEnvironment } from "../interop/tools.ts";
import { fileFlags, measure, messagesIn, type Program } from "./measure.ts";

const PEERS = {
  // Later releases of the CDK have dropped a method that this connector calls.
  slack: { version: "3.0.0", cdk: "6.56.7", origin: "https://slack.com", api: "/api/" },
  notion: { version: "3.2.0", cdk: "7.39.1", origin: "https://api.notion.com", api: "/v1/" },
};

export interface Peer {
  program(...args: string[]): Program;
  /** A configured catalog, from the peer's own discovery. */
  catalog(config: object, streams: string[]): Promise<object>;
}

/** Airbyte's connector from PyPI. Its address is no setting, so a private copy is pointed at the stand-in. */
export async function airbytePeer(name: keyof typeof PEERS, standIn: string): Promise<Peer> {
  const { version, cdk, origin, api } = PEERS[name];
  const bin = await pythonEnvironment(`airbyte-${name}`, [
    `airbyte-source-${name}==${version}`,
    `airbyte-cdk==${cdk}`,
  ]);
  const [installed = ""] = globSync(join(bin, `../lib/*/site-packages/source_${name}`));
  const folder = scratchFolder();
  cpSync(installed, join(folder, `source_${name}`), {
    recursive: true,
    filter: (path) => !path.endsWith("__pycache__"),
  });
  let replaced = 0;
  for (const file of globSync(join(folder, "**/*.{py,yaml}"))) {
    const parts = readFileSync(file, "utf8").split(origin + api);
    replaced += parts.length - 1;
    writeFileSync(file, parts.join(standIn + api));
  }
  if (replaced === 0) throw new Error(`The peer's address was not found, so it would call ${origin}.`);

  const program = (...args: string[]): Program => ({
    command: [join(bin, `source-${name}`), ...args],
    env: { PYTHONPATH: folder, DO_NOT_TRACK: "1" },
  });
  // The first run compiles its modules, which an image has done beforehand.
  await measure(program("spec"));
  return {
    program,
    async catalog(config, names) {
      const { output } = await measure(program("discover", ...fileFlags({ config })));
      const found = (await Array.fromAsync(messagesIn(output))).flatMap(
        ({ catalog }) => catalog?.streams ?? [],
      );
      const streams = found.filter((stream) => names.includes(stream.name));
      return {
        streams: streams.map((stream) => ({
          stream,
          sync_mode: "incremental",
          destination_sync_mode: "append",
        })),
      };
    },
  };
}
