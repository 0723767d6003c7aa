// Runs connectors as child processes.
import { type ChildProcessByStdio, spawn } from "node:child_process";
import { closeSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { Readable, Writable } from "node:stream";
import { type Files, type HandedFiles, handOver } from "./process/files.ts";
import { endWithThisProcess } from "./process/watchdog.ts";

export type { Files };

// The installed package has the layout of the checkout.
export const INSTALLED: string = join(import.meta.dirname, "../../..");
export const CONNECTORS: string = join(INSTALLED, "connectors");
const KEPT_STDERR_CHARACTERS = 2 ** 16;
const HAS_GROUPS = process.platform !== "win32";

export interface Program {
  /** What messages call it. */
  label: string;
  path: string;
  /** Its working directory, if not ours. */
  folder?: string;
  /** It is one of the connectors that are installed with the command. */
  isOurs?: boolean;
}

export interface Ending {
  /** Null after a signal, and for a program that could not be started. */
  code: number | null;
  /** Such as "exit code 2". */
  how: string;
  /** The end of what it printed there. */
  stderr: string;
  startError?: unknown;
}

export interface Connector {
  stdin: Writable;
  stdout: Readable;
  /** Resolves once it has ended and its output is read. */
  ended: Promise<Ending>;
  /** Also reaches the processes that it started, since a source may be a script around another program. */
  kill(signal: NodeJS.Signals): void;
}

export function fileOf(connector: string, path: string): string {
  return join(CONNECTORS, connector, path);
}

export function installedProgram(connector: string): Program {
  return { label: connector, path: fileOf(connector, "dist/main.js"), isOurs: true };
}

export function isRunByNode({ path }: Program): boolean {
  return /\.[cm]?js$/i.test(path);
}

export function startConnector(
  program: Program,
  command: string,
  files: Files,
  environment: Record<string, string> = {},
): Connector {
  const handed = handOver(files, program.isOurs ?? false);
  const { folder } = handed;
  let child: Child | undefined;
  let hasEnded = false;
  let stopWatching: (() => void) | undefined;
  const kill = (signal: NodeJS.Signals): void => {
    try {
      if (child?.pid && !hasEnded) process.kill(HAS_GROUPS ? -child.pid : child.pid, signal);
    } catch {
      // It has just ended by itself.
    }
  };
  const cleanUp = (): void => {
    kill("SIGKILL");
    if (folder) rmSync(folder, { recursive: true, force: true });
    stopWatching?.();
  };
  process.on("exit", cleanUp);

  child = start(program, command, handed, environment);
  // Windows ends a process's children with it.
  if (HAS_GROUPS && child.pid)
    stopWatching = endWithThisProcess({ group: child.pid, signal: program.isOurs ? "KILL" : "TERM", folder });
  // A connector that fails stops reading, and says why by itself.
  child.stdin.on("error", () => {});
  let stderr = "";
  child.stderr.setEncoding("utf8").on("data", (text: string) => {
    stderr = (stderr + text).slice(-KEPT_STDERR_CHARACTERS);
  });
  const { promise: ended, resolve: end } = Promise.withResolvers<Ending>();
  child.on("error", (startError) => end({ code: null, how: startError.message, stderr, startError }));
  child.on("close", (code, signal) => {
    hasEnded = true;
    process.off("exit", cleanUp);
    cleanUp();
    end({ code, how: signal ?? `exit code ${code}`, stderr });
  });
  return { stdin: child.stdin, stdout: child.stdout, ended, kill };
}

type Child = ChildProcessByStdio<Writable, Readable, Readable>;

function start(
  program: Program,
  command: string,
  { flags, descriptors }: HandedFiles,
  environment: Record<string, string>,
): Child {
  const [executable, ...script] = isRunByNode(program) ? [process.execPath, program.path] : [program.path];
  try {
    return spawn(executable, [...script, command, ...flags], {
      // In a group of its own, a connector does not get the terminal's Ctrl-C: it is stopped in good order.
      detached: HAS_GROUPS,
      cwd: program.folder,
      env: { ...process.env, ...environment },
      stdio: ["pipe", "pipe", "pipe", ...descriptors],
    }) as Child;
  } finally {
    for (const descriptor of descriptors) closeSync(descriptor);
  }
}
