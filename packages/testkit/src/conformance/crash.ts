import { once } from "node:events";
import { existsSync, globSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { gunzipSync } from "node:zlib";
import { executableOf, finished, startConnector } from "../connector.ts";
import type { Random } from "../random.ts";
import { latestStates, type StateBody } from "../transcript.ts";

export interface Pipe {
  source: { connector: string; config: unknown; env?: Record<string, string> | undefined };
  destination: {
    connector: string;
    config: unknown;
    env?: Record<string, string> | undefined;
    executable?: string;
  };
  catalog: unknown;
  state: StateBody[];
  /** Sends SIGKILL to one side, `delayMs` after so many bytes have passed between them. */
  kill?: { side: "source" | "destination"; afterBytes: number; delayMs: number } | undefined;
}

export interface PipeResult {
  /** The given state, moved on by whatever the destination acknowledged. */
  state: StateBody[];
  wasKilled: boolean;
  succeeded: boolean;
  bytes: number;
}

/** Writes JSONL that `recordsInFolder` reads. It is destination-local where that is at hand. */
export function folderDestination(folder: string): Pipe["destination"] {
  const local = { connector: "destination-local", config: { destination_path: folder } };
  if (existsSync(executableOf(local.connector))) return local;
  return {
    ...local,
    executable: join(import.meta.dirname, `plain-destination${extname(import.meta.filename)}`),
  };
}

export function randomKill(random: Random, usualBytes: number): Pipe["kill"] {
  const side = random.pick(["source", "destination"] as const);
  return { side, afterBytes: random.below(usualBytes), delayMs: random.pick([0, 0, 5, 30]) };
}

/** Runs `source read | destination write` as a shell would. */
export async function runPipe({ catalog, state, kill, ...sides }: Pipe): Promise<PipeResult> {
  const source = startConnector(sides.source.connector, "read", { ...sides.source, catalog, state });
  const destination = startConnector(sides.destination.connector, "write", { ...sides.destination, catalog });
  let bytes = 0;
  source.stderr.resume();
  source.stdout.on("data", (chunk: Buffer) => {
    const allowed = kill && bytes <= kill.afterBytes ? kill.afterBytes - bytes : Infinity;
    bytes += chunk.length;
    if (!kill || allowed >= chunk.length) {
      destination.stdin.write(chunk);
    } else if (kill.side === "source" && kill.delayMs === 0) {
      // A process can die in the middle of a line.
      destination.stdin.end(chunk.subarray(0, allowed));
      source.kill("SIGKILL");
    } else {
      destination.stdin.write(chunk);
      setTimeout(() => (kill.side === "source" ? source : destination).kill("SIGKILL"), kill.delayMs);
    }
  });
  source.stdout.on("close", () => destination.stdin.end());
  destination.on("exit", () => source.stdout.destroy());
  const [written] = await Promise.all([finished(destination), once(source, "close")]);
  return {
    state: latestStates([...state, ...written.states]),
    wasKilled: source.signalCode === "SIGKILL" || destination.signalCode === "SIGKILL",
    succeeded: source.exitCode === 0 && written.exitCode === 0,
    bytes,
  };
}

/** The records in one JSONL object. It throws if the object is damaged. */
export function recordsInObject(name: string, bytes: Buffer): Record<string, unknown>[] {
  const lines = String(name.endsWith(".gz") ? gunzipSync(bytes) : bytes).split("\n");
  return lines.filter(Boolean).map((line) => JSON.parse(line)._airbyte_data);
}

/** The records of one stream in a folder that destination-local wrote as JSONL. */
export function recordsInFolder(folder: string, stream: string): Record<string, unknown>[] {
  return globSync(`${stream}/*.jsonl{,.gz}`, { cwd: folder })
    .sort()
    .flatMap((name) => recordsInObject(name, readFileSync(join(folder, name))));
}
