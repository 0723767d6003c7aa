// The Python programs that read what the destinations write.
import { execFile, execFileSync } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { TOOLS } from "./pinned-tools.ts";

const QUERY_DUCKDB = `
import duckdb, duckdb_extension_avro, json, pathlib, sys
job = json.load(sys.stdin)
database = duckdb.connect(config={"autoinstall_known_extensions": False})
database.load_extension(str(next(pathlib.Path(duckdb_extension_avro.__path__[0]).rglob("avro.duckdb_extension"))))
database.execute("SET TimeZone = 'Asia/Tokyo';" + job["sql"])
print(json.dumps(sorted(row[0] for row in database.execute(job["query"]).fetchall())))
`;

// Await these before tests that run side by side, so that only one of them installs.
export const { readers: pythonReaders, sql: sqlTools } = TOOLS;

/** The rows of files of one format, read as one table. Integers and times are text. */
export async function readBack(paths: string[]): Promise<Record<string, unknown>[]> {
  const args = [join(import.meta.dirname, "read_back.py"), ...paths];
  const python = join(await pythonReaders(), "python");
  return JSON.parse((await promisify(execFile)(python, args, { maxBuffer: 2 ** 28 })).stdout);
}

/** Runs a program that takes and prints JSON, and may import duckdb and sqlglot. */
export async function withSqlTools(program: string, input: object): Promise<unknown> {
  const python = join(await sqlTools(), "python");
  return JSON.parse(
    execFileSync(python, ["-c", program], { input: JSON.stringify(input), encoding: "utf8" }),
  );
}

/** Runs `sql` in a DuckDB that reads Avro too, and gives the sorted first column of `query`. */
export function queryDuckdb(job: { sql: string; query: string }): Promise<unknown> {
  return withSqlTools(QUERY_DUCKDB, job);
}
