// Finds the installed connectors, and runs them as child processes.
import { type ChildProcessByStdio, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Readable, Writable } from "node:stream";
import { text } from "node:stream/consumers";
import { ConfigError, type JsonObject, likelyMeant, SystemError } from "@gapless/core";
import { parse } from "yaml";
import * as z from "zod";
import { type Message, parseMessage } from "./messages.ts";

// The installed package has the layout of the checkout.
const CONNECTORS = join(import.meta.dirname, "../../../connectors");
const Metadata = z.object({
  data: z.object({ suggestedStreams: z.object({ streams: z.array(z.string()) }).optional() }),
});

export type ConnectorProcess = ChildProcessByStdio<Writable, Readable, Readable>;
type Files = Partial<Record<"config" | "catalog" | "state", unknown>>;

export function fileOf(connector: string, path: string): string {
  return join(CONNECTORS, connector, path);
}

export function sourceNames(): string[] {
  return readdirSync(CONNECTORS)
    .filter((folder) => folder.startsWith("source-") && existsSync(fileOf(folder, "dist/main.js")))
    .map((folder) => folder.slice("source-".length));
}

/** The name of an installed source, from the way that a person typed it. */
export function findSource(typed: string): string {
  const names = sourceNames();
  const name = typed
    .trim()
    .toLowerCase()
    .replace(/[\s_]+/g, "-")
    .replace(/^source-/, "");
  if (names.includes(name)) return name;
  const meant = likelyMeant(name, names);
  throw new ConfigError(
    `There is no source "${typed}". ${meant ? `Did you mean "${meant}"?` : `Choose from: ${names.join(", ")}.`}`,
  );
}

export function suggestedStreams(source: string): string[] | undefined {
  const metadata = Metadata.parse(parse(readFileSync(fileOf(`source-${source}`, "metadata.yaml"), "utf8")));
  return metadata.data.suggestedStreams?.streams;
}

export function startConnector(connector: string, command: string, files: Files): ConnectorProcess {
  const folder = mkdtempSync(join(tmpdir(), "gapless-"));
  const flags = Object.entries(files).flatMap(([name, content]) => {
    const path = join(folder, `${name}.json`);
    writeFileSync(path, JSON.stringify(content), { mode: 0o600 });
    return [`--${name}`, path];
  });
  // In a group of its own, a connector does not get the terminal's Ctrl-C: it is stopped in good order.
  const child = spawn(process.execPath, [fileOf(connector, "dist/main.js"), command, ...flags], {
    detached: process.platform !== "win32",
  });
  const removeFiles = (): void => rmSync(folder, { recursive: true, force: true });
  const onExit = (): void => {
    child.kill("SIGKILL");
    removeFiles();
  };
  process.on("exit", onExit);
  child.on("close", () => {
    process.off("exit", onExit);
    removeFiles();
  });
  // A connector that fails stops reading, and says why by itself.
  child.stdin.on("error", () => {});
  return child;
}

/** Runs a short command. It throws the connector's own error, if there is one. */
export async function ask(
  connector: string,
  command: string,
  config?: JsonObject,
  onConfig?: (config: JsonObject) => void,
): Promise<Message[]> {
  const child = startConnector(connector, command, config ? { config } : {});
  const [stdout, stderr] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  const messages = stdout.split("\n").flatMap((line) => parseMessage(line) ?? []);
  for (const { control } of messages) if (control) onConfig?.(control.connectorConfig.config);
  const failure = messages.flatMap(({ trace, connectionStatus }) =>
    connectionStatus?.status === "FAILED" ? [connectionStatus.message] : (trace?.error?.message ?? []),
  )[0];
  if (failure) throw new ConfigError(failure);
  if (child.exitCode !== 0)
    throw new SystemError(`${connector} ${command} failed: ${stderr.trim().slice(-500)}`);
  return messages;
}
