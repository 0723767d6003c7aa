// Archives for the views to read, with the rows that each view must hold.

import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { destinationOf, type FormatChoice, recordSchemas } from "@gapless/archive";
import { daysAgo, runConnector } from "@gapless/testkit";
import { configured, linesOf, recordLine } from "@gapless/testkit/destination";
import { startCalendar } from "../../../connectors/source-google-calendar/test/stand-in/index.ts";
import { startNotion } from "../../../connectors/source-notion/test/stand-in/index.ts";
import { machine } from "./fixture.ts";

export interface Archive {
  sql: string;
  /** Gives one text column. */
  query: string;
  expected: string[];
}

/** Makes the views in DuckDB, and gives the cells of each query. */
export async function queryViews(sql: string, queries: string[]) {
  const settings = { autoinstall_known_extensions: "false", autoload_known_extensions: "false" };
  const database = await (await DuckDBInstance.create(":memory:", settings)).connect();
  await database.run(`SET TimeZone = 'Asia/Tokyo'; ${sql}`);
  return Array.fromAsync(queries, async (query) => (await database.runAndReadAll(query)).getRows().flat());
}

/** Three syncs of a calendar, with an edit, a deletion and a new event between them. */
export async function calendarArchive(format: FormatChoice, destination = {}): Promise<Archive> {
  const calendar = await startCalendar();
  const { write, run } = machine(calendar.env);
  const attendees = [{ email: "guest@example.com", optional: true }];
  const [edited, deleted] = ["a", "b", 'c, "quoted"\n😀'].map((summary) =>
    calendar.primary.add({ summary, attendees }),
  );
  write("c.yaml", {
    source: "google-calendar",
    config: calendar.config,
    to: "it's [here]",
    format,
    destination,
  });
  await run("sync", "c.yaml");
  calendar.primary.edit(edited?.id ?? "", { summary: "edited" });
  await run("sync", "c.yaml");
  calendar.primary.delete(deleted?.id ?? "");
  calendar.primary.add({ summary: "new", attendees });
  await run("sync", "c.yaml");
  await calendar.close();
  return {
    sql: (await run("views", "c.yaml")).stdout,
    query:
      "SELECT concat_ws('|', id, summary, epoch_ms(start.dateTime), attendees[1].optional, typeof(updated)) FROM events",
    expected: calendar.primary
      .list()
      .map(({ id, summary, start }) =>
        [id, summary, Date.parse(start?.dateTime ?? ""), true, "TIMESTAMP WITH TIME ZONE"].join("|"),
      ),
  };
}

/** Two syncs of Notion's blocks. Between them one page has a block replaced, one loses all, and one stays. */
export async function notionArchive(format: FormatChoice): Promise<Archive> {
  const notion = await startNotion();
  const { workspace } = notion;
  const { write, run } = machine(notion.env);
  const [replaced, emptied] = ["price: 900", "draft", "untouched"].map((text) => {
    const page = workspace.addPage("page", daysAgo(9));
    workspace.addBlock(page, text);
    workspace.addBlock(page, `below ${text}`);
    return page;
  });
  write("n.yaml", { source: "notion", config: notion.config, streams: ["blocks"], to: "notion", format });
  await run("sync", "n.yaml");
  workspace.children.get(replaced.id).shift();
  workspace.addBlock(replaced, "price: 700");
  workspace.children.delete(emptied.id);
  for (const page of [replaced, emptied]) workspace.edit(page, "edited", daysAgo(1));
  await run("sync", "n.yaml");
  await notion.close();
  return {
    sql: (await run("views", "n.yaml")).stdout,
    query: "SELECT concat_ws('|', parent.sequence_number, plain_text) FROM blocks",
    expected: ["0|below price: 900", "1|price: 700", "0|untouched", "1|below untouched"],
  };
}

export const ODD_STREAM = `o'dd"; DROP TABLE x; --*`;
const ODD_FIELD = `a."b' /~\`$`;

/** Two generations of a stream with odd names: a field is added, one is declared late, and one changes its type. */
export async function driftingArchive(
  format: FormatChoice,
  further: object = {},
  place = { to: "out", env: {}, flags: [] as string[] },
): Promise<Archive> {
  const { write, run, folder } = machine(place.env);
  const type = (name: string, properties?: object) => ({ type: name, properties });
  const common = { id: type("integer"), [ODD_FIELD]: type("string"), select: type("object") };
  const generations = [
    {
      properties: { ...common, count: type("string"), nested: type("object", { "x y": type("integer") }) },
      records: [
        { id: 1, [ODD_FIELD]: "", select: { k: [1] }, count: "7", nested: { "x y": 1 }, late: true },
        { id: 2, count: "old" },
      ],
    },
    {
      properties: {
        ...common,
        count: type("integer"),
        late: type("boolean"),
        nested: type("object", { "x y": type("integer"), z: type("string") }),
      },
      records: [
        { id: 2, count: 1 },
        { id: 2, [ODD_FIELD]: "null", count: 8, nested: { z: "z" }, late: false },
      ],
    },
  ];
  write("c.yaml", { source: "slack", to: place.to, format, destination: further });
  const destination = destinationOf(
    place.to === "out" ? join(folder, "out") : place.to,
    format,
    {
      ...further,
    },
    "slack",
  );
  for (const { properties, records } of generations) {
    const stream = {
      name: ODD_STREAM,
      json_schema: type("object", properties),
      supported_sync_modes: ["incremental"],
      source_defined_primary_key: [["id"]],
    };
    const emitted_at = Date.now();
    await recordSchemas(await destination.open(), [stream], destination.config);
    await runConnector(destination.connector, "write", {
      config: destination.config,
      catalog: {
        streams: [{ stream, destination_sync_mode: format === "iceberg" ? "append_dedup" : "append" }],
      },
      env: place.env,
      stdin: records
        .map(
          (data) =>
            `${JSON.stringify({ type: "RECORD", record: { stream: ODD_STREAM, data, emitted_at } })}\n`,
        )
        .join(""),
    });
  }
  const quoted = (name: string) => `"${name.replaceAll('"', '""')}"`;
  return {
    sql: (await run("views", "c.yaml", ...place.flags)).stdout,
    query: `SELECT json_array(id, ${quoted(ODD_FIELD)}, "select", count, nested, late)::VARCHAR FROM ${quoted(ODD_STREAM)}`,
    expected: ['[1,"",{"k":[1]},7,{"x y":1,"z":null},true]', '[2,"null",null,8,{"x y":null,"z":"z"},false]'],
  };
}

/** One schema that BigQuery would refuse, synced with `bigquery_safe` as each of `settings` says. */
export async function awkwardArchive(
  format: FormatChoice,
  options: object = {},
  settings = [false, true, false],
  place = { to: "out", env: {}, flags: [] as string[] },
): Promise<Archive> {
  const { write, run, folder } = machine(place.env);
  const list = (items: object) => ({ type: "array", items });
  const text = { type: "string" };
  const properties = {
    id: { type: "integer" },
    _file_name: text,
    "first name": text,
    cells: list(list(text)),
    inner: { properties: { _table_id: text } },
    free: {},
  };
  const stream = {
    name: "sheets",
    json_schema: { properties },
    supported_sync_modes: ["incremental"],
    source_defined_primary_key: [["id"]],
  };
  const values = {
    _file_name: "f",
    "first name": "n",
    cells: [["a", "b"], []],
    inner: { _table_id: "t" },
    free: "[1]",
  };
  for (const [id, bigquery_safe] of settings.entries()) {
    const further = { format: { ...options, bigquery_safe } };
    write("c.yaml", { source: "slack", to: place.to, format, destination: further });
    const destination = destinationOf(place.to === "out" ? join(folder, "out") : place.to, format, further);
    await recordSchemas(await destination.open(), [stream], destination.config);
    await runConnector(destination.connector, "write", {
      config: destination.config,
      catalog: { streams: [configured("sheets", { schema: stream.json_schema })] },
      env: place.env,
      stdin: linesOf([recordLine("sheets", { id, ...values })]),
    });
  }
  return {
    sql: (await run("views", "c.yaml", ...place.flags)).stdout,
    query: 'SELECT json_array(id, _file_name, "first name", cells, "inner", free)::VARCHAR FROM sheets',
    expected: settings.map((_, id) => JSON.stringify([id, ...Object.values(values)])),
  };
}
