import { DuckDBInstance } from "@duckdb/node-api";

/** Makes the views in DuckDB. */
export async function openViews(sql: string) {
  const settings = { autoinstall_known_extensions: "false", autoload_known_extensions: "false" };
  const database = await (await DuckDBInstance.create(":memory:", settings)).connect();
  await database.run(`SET TimeZone = 'Asia/Tokyo'; ${sql}`);
  return database;
}
