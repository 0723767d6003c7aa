import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { scratchFolder } from "./scratch.ts";
import { Transcript } from "./transcript.ts";

export interface Invocation {
  /** Each is written to a file: a string or buffer as it is, anything else as JSON. */
  config?: unknown;
  catalog?: unknown;
  state?: unknown;
  env?: Record<string, string>;
  stdin?: string | Buffer;
  nodeOptions?: string[];
  /** Another build of the connector than this checkout's. */
  executable?: string;
}

const running = new Set<ChildProcessWithoutNullStreams>();
process.on("exit", () => {
  for (const child of running) child.kill("SIGKILL");
});

/** The built executable of a connector: by the absolute path of its folder, or that folder's name under `connectors`. */
export function executableOf(connector: string): string {
  if (isAbsolute(connector)) return join(connector, "dist/main.js");
  return fileURLToPath(new URL(`../../../connectors/${connector}/dist/main.js`, import.meta.url));
}

/** Starts a built connector in an empty working directory. */
export function startConnector(
  connector: string,
  command: string,
  invocation: Invocation = {},
): ChildProcessWithoutNullStreams {
  const folder = scratchFolder();
  const flags = (["config", "catalog", "state"] as const).flatMap((name) => {
    const content = invocation[name];
    if (content === undefined) return [];
    const path = join(folder, `${name}.json`);
    writeFileSync(
      path,
      typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content),
    );
    return [`--${name}`, path];
  });
  const { nodeOptions = [], executable = executableOf(connector) } = invocation;
  const args = [...nodeOptions, executable, command, ...flags];
  const child = spawn(process.execPath, args, {
    cwd: folder,
    env: { ...process.env, METADATA_SERVER_DETECTION: "none", TMPDIR: folder, ...invocation.env },
  });
  // A connector that fails early stops reading, and its exit code tells the test so.
  child.stdin.on("error", () => {});
  // A test that times out must not leave its connector retrying.
  running.add(child.on("exit", () => running.delete(child)));
  return child;
}

/** Everything that a started connector prints until it ends. */
export async function finished(child: ChildProcessWithoutNullStreams): Promise<Transcript> {
  const [stdout, stderr] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  return new Transcript(stdout, stderr, child.exitCode);
}

export function runConnector(
  connector: string,
  command: string,
  invocation: Invocation = {},
): Promise<Transcript> {
  const child = startConnector(connector, command, invocation);
  child.stdin.end(invocation.stdin);
  return finished(child);
}

/** A configured catalog that reads the named streams. */
export function catalogOf(streams: string[], syncMode = "incremental", destinationMode = "append"): object {
  return {
    streams: streams.map((name) => ({
      stream: { name, json_schema: {}, supported_sync_modes: ["full_refresh", "incremental"] },
      sync_mode: syncMode,
      destination_sync_mode: destinationMode,
    })),
  };
}
