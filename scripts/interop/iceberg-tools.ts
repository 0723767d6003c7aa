// The outside programs that judge Iceberg tables: pyiceberg, DuckDB, and Iceberg's own REST server.
import { execFile, spawn } from "node:child_process";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { promisify } from "node:util";
import { TOOLS } from "./pinned-tools.ts";

const SERVER = join(import.meta.dirname, "iceberg-server");

/** The start of a command line that runs one of the functions of iceberg_tables.py. */
export async function icebergPython(): Promise<[string, string]> {
  return [join(await TOOLS.iceberg(), "python"), join(import.meta.dirname, "iceberg_tables.py")];
}

/** Gives what the function returns. */
export async function callPython(name: string, job: object): Promise<unknown> {
  const [python, script] = await icebergPython();
  const { stdout } = await promisify(execFile)(python, [script, name, JSON.stringify(job)], {
    maxBuffer: 2 ** 28,
  });
  return JSON.parse(stdout);
}

export async function startRestServer(folder: string): Promise<{ uri: string; close(): void }> {
  const libraries = await TOOLS.icebergServer();
  const server = spawn("java", ["-cp", `${libraries}/*`, join(SERVER, "Server.java"), folder]);
  let said = "";
  server.on("error", (error) => (said += error.message)).stderr.on("data", (text) => (said += text));
  for await (const line of createInterface({ input: server.stdout }))
    if (line.startsWith("http://")) return { uri: line.replace(/\/$/, ""), close: () => void server.kill() };
  throw new Error(`Iceberg's REST server did not start. It needs a JDK of version 17 or later.\n${said}`);
}
