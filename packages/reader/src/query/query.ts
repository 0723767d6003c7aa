// Runs SQL over the views of some archives, in DuckDB. Nothing is downloaded but the archives' own parts.
import { tmpdir } from "node:os";
import {
  type DuckDBConnection,
  type DuckDBDataChunk,
  DuckDBInstance,
  type DuckDBPreparedStatement,
  type DuckDBResult,
  ResultReturnType,
  StatementType,
} from "@duckdb/node-api";
import { openForReading, PartGone } from "@gapless/archive";
import { ConfigError, messageOf, SystemError, TransientError } from "@gapless/core";
import type { ReadableArchive, Telling } from "../readable.ts";
import { isNumeric, jsonOf, textOf } from "./cells.ts";
import { mentionsIn } from "./mentions.ts";
import { Scratch } from "./scratch.ts";
import { isUnknownView, type NamedArchive, Views } from "./views.ts";

export interface QueryJob {
  /** Each with the schema that is named after its file. The views of a single one are in the default schema too. */
  archives: { archive: ReadableArchive; dataset: string }[];
  sql: string;
  /** A cell is its text or null, or else its JSON. */
  cells: "text" | "json";
  telling: Telling;
}

export interface QueryResult {
  columns: { name: string; isNumeric: boolean }[];
  /** The next rows are worked out as these are taken. */
  batches: AsyncIterable<(string | null)[][]>;
  /** Whether the rows hold a query's plan, which is drawn in lines of text. */
  isPlan: boolean;
}

/** DuckDB has refused the SQL. The message may have several lines. */
export class QueryError extends ConfigError {}

/** A statement that has given its first rows, after which it cannot be tried again. */
interface Started {
  prepared: DuckDBPreparedStatement;
  result: DuckDBResult;
  first: DuckDBDataChunk | null;
}

const MOST_LISTINGS = 5;
const NO_EXTENSIONS =
  'gapless query loads no extension: json, parquet and icu are built in. For others, give the SQL of "gapless views" to DuckDB itself.';

/** Runs each statement, and lends the last one's rows to `use`, if it has rows to give. */
export async function runQuery(job: QueryJob, use: (result: QueryResult) => Promise<void>): Promise<void> {
  const { sql, telling } = job;
  const mentions = mentionsIn(sql);
  if (mentions.isEmpty) throw new ConfigError('The SQL is empty. Give a statement, such as "SHOW TABLES".');
  const archives = await openAll(job);
  const scratch = new Scratch();
  const instance = await DuckDBInstance.create(":memory:", {
    autoinstall_known_extensions: "false",
    autoload_known_extensions: "false",
    temp_directory: spillFolder(scratch),
  });
  const [own, setup] = [await instance.connect(), await instance.connect()];
  // A process that exits waits for DuckDB's running statement.
  const stop = (): void => {
    for (const connection of [own, setup]) connection.interrupt();
    scratch.clear();
  };
  process.once("exit", stop);
  try {
    await setup.run("SET GLOBAL TimeZone = 'UTC'");
    const views = new Views(setup, { archives, isAlone: job.archives.length === 1 }, mentions, {
      scratch,
      telling,
    });
    const last = await runStatements(own, sql, views);
    if (last) await use(resultOf(last, job.cells, views));
  } finally {
    process.off("exit", stop);
    stop();
  }
}

/** Of several archives, one that cannot be opened is left out. */
async function openAll({ archives, telling }: QueryJob): Promise<NamedArchive[]> {
  const opened = await Promise.all(
    archives.map(async (named) => {
      const { store, destination, file } = named.archive;
      try {
        return { ...named, reader: await openForReading(store, destination) };
      } catch (error) {
        if (archives.length === 1 || !(error instanceof ConfigError)) throw error;
        telling.warn(`${file} is left out. ${error.message}`);
        return [];
      }
    }),
  );
  if (opened.flat().length === 0) throw new ConfigError("None of the archives can be read.");
  return opened.flat();
}

/** For what does not fit into memory. By default DuckDB would put that into the working folder. */
function spillFolder(scratch: Scratch): string {
  try {
    return scratch.make(tmpdir());
  } catch (error) {
    throw new ConfigError(
      `Temporary files cannot be written in ${tmpdir()} (${messageOf(error)}). Point TMPDIR at a folder with room.`,
    );
  }
}

async function runStatements(
  connection: DuckDBConnection,
  sql: string,
  views: Views,
): Promise<Started | undefined> {
  // Bad syntax is told before anything is fetched.
  let statements = await connection.extractStatements(sql).catch((error) => explain(error, views));
  let started: Started | undefined;
  let failure: string | undefined;
  for (let index = 0, listings = 1; index < statements.count; ) {
    try {
      if (failure !== undefined) {
        if (!(await views.mend(failure))) throw new QueryError(failure);
        // Preparing a statement uses it up.
        statements = await connection.extractStatements(sql);
      }
      await views.prepare();
      started = await start(await statements.prepare(index), index === statements.count - 1);
      [index, failure] = [index + 1, undefined];
    } catch (error) {
      if (error instanceof QueryError) return explain(error, views);
      const isGone = error instanceof PartGone || (!isOurs(error) && (await views.haveFilesChanged()));
      if (isGone && listings++ < MOST_LISTINGS) {
        views.forgetFiles();
        statements = await connection.extractStatements(sql);
        failure = undefined;
      } else if (isOurs(error)) throw error;
      else failure = messageOf(error);
    }
  }
  return started?.result.returnType === ResultReturnType.QUERY_RESULT ? started : undefined;
}

async function start(prepared: DuckDBPreparedStatement, isLast: boolean): Promise<Started> {
  if ([StatementType.LOAD, StatementType.UPDATE_EXTENSIONS].includes(prepared.statementType))
    throw new ConfigError(NO_EXTENSIONS);
  const result = await (isLast && prepared.statementType === StatementType.SELECT
    ? prepared.stream()
    : prepared.run());
  return { prepared, result, first: await nextChunk({ prepared, result }) };
}

async function nextChunk({ prepared, result }: Omit<Started, "first">): Promise<DuckDBDataChunk | null> {
  const chunk = await result.fetchChunk();
  if (chunk?.rowCount) return chunk;
  if (result.returnType !== ResultReturnType.INVALID) return null;
  // The library ends a stream that fails as if it were complete. Only a run without streaming tells the cause.
  await prepared.run();
  throw new TransientError(
    "The query failed part of the way through, and not when it was repeated. Run it again.",
  );
}

function resultOf(started: Started, cells: QueryJob["cells"], views: Views): QueryResult {
  const { result } = started;
  const types = result.columnTypes();
  const cellOf = cells === "json" ? jsonOf : textOf;
  async function* batches(): AsyncGenerator<(string | null)[][]> {
    for (
      let chunk = started.first;
      chunk;
      chunk = await nextChunk(started).catch((error) => explain(error, views))
    )
      yield chunk.getRows().map((row) => row.map((value, at) => cellOf(value, types[at])));
  }
  return {
    columns: types.map((type, at) => ({ name: result.columnName(at), isNumeric: isNumeric(type) })),
    batches: batches(),
    isPlan: result.statementType === StatementType.EXPLAIN,
  };
}

function isOurs(error: unknown): boolean {
  return [ConfigError, TransientError, SystemError].some((kind) => error instanceof kind);
}

/** Throws DuckDB's error in words that fit this command. */
async function explain(error: unknown, views: Views): Promise<never> {
  if (isOurs(error) && !(error instanceof QueryError)) throw error;
  const message = messageOf(error).replace("Failed to extract statements: ", "");
  if (/\bINSTALL \w+[;"]/.test(message) && !message.startsWith("Parser"))
    throw new QueryError(`${message.split("\n")[0]}\n${NO_EXTENSIONS}`);
  if (isUnknownView(message)) throw new QueryError(`${message}\nThe views are ${views.names.join(", ")}.`);
  await views.blame(message);
  throw new QueryError(message);
}
