import { statSync } from "node:fs";
import { resolve } from "node:path";
import { ConfigError, messageOf } from "@gapless/core";
import { paint, printable, tell, write } from "../terminal.ts";
import { readableArchive } from "./archives.ts";
import { datasetsOf } from "./datasets.ts";
import { csvText, jsonText, tableText } from "./query-output.ts";
import { onTerminal } from "./telling.ts";

export interface QueryOptions {
  format: "table" | "csv" | "json";
  escapeFormulas?: boolean;
}

const USAGE = 'Give the connection files and then the SQL, as in: gapless query slack.yaml "SHOW TABLES"';

export async function query(given: string[], sql: string, options: QueryOptions): Promise<void> {
  expectFilesThenSql(given, sql);
  // Two wildcards can name one file.
  const files = [...new Map(given.map((file) => [resolve(file), file])).values()];
  const datasets = datasetsOf(files, { dialect: "duckdb" }, "Rename one of the files.");
  const [{ runQuery, QueryError }, readable] = await Promise.all([
    loadEngine(),
    Promise.all(files.map(readableArchive)),
  ]);
  const archives = readable.map((archive, index) => ({ archive, dataset: datasets[index] ?? "" }));
  const { format, escapeFormulas = false } = options;
  const telling = onTerminal();
  try {
    await runQuery({ archives, sql, cells: format === "json" ? "json" : "text", telling }, (result) => {
      if (format === "csv") return printAll(csvText(result, escapeFormulas, telling));
      return printAll(format === "json" ? jsonText(result) : tableText(result));
    });
  } catch (error) {
    if (!(error instanceof QueryError)) throw error;
    // Its lines stay as they are, since one points at a place in another.
    tell(`${paint("red", "error:", process.stderr)} ${error.message.split("\n").map(printable).join("\n")}`);
    process.exitCode = 1;
  }
}

function expectFilesThenSql(files: string[], sql: string): void {
  if (isFile(sql) || /^\S+\.(?:ya?ml|json)$/i.test(sql)) {
    const isSwapped = files.some((file) => /\s/.test(file) && !isFile(file));
    throw new ConfigError(`${isSwapped ? "The SQL comes last" : "The SQL is missing"}. ${USAGE}`);
  }
  if (files.length === 0) throw new ConfigError(`No connection file is given. ${USAGE}`);
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

async function loadEngine(): Promise<typeof import("@gapless/reader/query")> {
  try {
    return await import("@gapless/reader/query");
  } catch (error) {
    const [cause = ""] = messageOf(error).split("\n");
    throw new ConfigError(
      `DuckDB cannot be loaded on this ${process.platform} ${process.arch} machine (${cause}). It has binaries for Linux, macOS and Windows on x64 and arm64. There, install Gapless again with its optional dependencies. Anywhere else, give the SQL of "gapless views" to an engine of your own.`,
    );
  }
}

/** Takes each piece only once the one before has been read, and stops when its reader has gone. */
async function printAll(pieces: AsyncIterable<string>): Promise<void> {
  let isClosed = false;
  process.stdout.once("error", () => {
    isClosed = true;
  });
  for await (const piece of pieces) {
    write(piece);
    await new Promise((done) => process.stdout.write("", () => setImmediate(done)));
    if (isClosed) return;
  }
}
