// The views under DuckDB's Avro extension, and the BigQuery dialect under sqlglot's parser.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { beforeAll, expect, test, vi } from "vitest";
import { FORMATS } from "../../packages/cli/src/connection/destination.ts";
import { calendarArchive, driftingArchive, notionArchive } from "../../packages/cli/test/archives.ts";
import { startGcs } from "../../packages/testkit/src/gcs/index.ts";
import { pythonEnvironment } from "./tools.ts";

const QUERY_AVRO = `
import duckdb, duckdb_extension_avro, json, pathlib, sys
job = json.load(sys.stdin)
database = duckdb.connect(config={"autoinstall_known_extensions": False})
database.load_extension(str(next(pathlib.Path(duckdb_extension_avro.__path__[0]).rglob("avro.duckdb_extension"))))
database.execute("SET TimeZone = 'Asia/Tokyo';" + job["sql"])
print(json.dumps(sorted(row[0] for row in database.execute(job["query"]).fetchall())))
`;

const PARSE_BIGQUERY = `
import json, sqlglot, sys
statements = sqlglot.parse(json.load(sys.stdin)["sql"], read="bigquery")
print(json.dumps([[each.key, each.kind, each.find(sqlglot.exp.Table).name] for each in statements]))
`;

let bin: string;
beforeAll(async () => {
  bin = await pythonEnvironment("views", [
    "duckdb==1.5.5",
    "duckdb-extension-avro==1.5.5",
    "sqlglot==30.41.0",
  ]);
});

function python(program: string, input: object): unknown {
  return JSON.parse(
    execFileSync(join(bin, "python"), ["-c", program], { input: JSON.stringify(input), encoding: "utf8" }),
  );
}

test.for([calendarArchive, driftingArchive, notionArchive])(
  "DuckDB's view of Avro holds the current records (%#)",
  async (make) => {
    const archive = await make("avro");
    expect(python(QUERY_AVRO, archive)).toEqual(archive.expected.sort());
  },
);

test.for(FORMATS)(
  "BigQuery's SQL for %s parses as one table and one view",
  async (format, { onTestFinished }) => {
    const gcs = await startGcs();
    onTestFinished(gcs.close);
    vi.stubEnv("STORAGE_EMULATOR_HOST", gcs.url);
    const place = { to: "gs://archive/odd", env: gcs.env, flags: ["--dialect", "bigquery"] };
    expect(python(PARSE_BIGQUERY, await driftingArchive(format, {}, place))).toEqual([
      ["create", "TABLE", expect.stringContaining(format)],
      ["create", "VIEW", "o_dd___DROP_TABLE_x_____"],
    ]);
  },
);
