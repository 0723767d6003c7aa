// Archives for the views to read, with the rows that each view must hold.

import { join } from "node:path";
import { destinationOf, type FormatChoice, recordSchemas } from "@gapless/archive";
import { daysAgo, runConnector } from "@gapless/testkit";
import { configured, linesOf, recordLine, recordLineAt } from "@gapless/testkit/destination";
import { startGmail } from "../../../connectors/source-gmail/test/stand-in/index.ts";
import { startCalendar } from "../../../connectors/source-google-calendar/test/stand-in/index.ts";
import { startNotion } from "../../../connectors/source-notion/test/stand-in/index.ts";
import { openViews } from "./duckdb.ts";
import { machine } from "./fixture.ts";

export interface Archive {
  sql: string;
  /** Gives one text column. */
  query: string;
  expected: string[];
  /** Gives the same column through `gapless query`. */
  queried(query: string): Promise<string[]>;
}

/** Gives the cells of each query over those views. */
export async function queryViews(sql: string, queries: string[]) {
  const database = await openViews(sql);
  return Array.fromAsync(queries, async (query) => (await database.runAndReadAll(query)).getRows().flat());
}

function queryingWith(run, file: string): Archive["queried"] {
  return async (query) => {
    const { stdout, stderr, code } = await run("query", file, query, "--format", "json");
    if (code !== 0) throw new Error(stderr);
    return stdout
      .trimEnd()
      .split("\n")
      .map((line) => Object.values(JSON.parse(line))[0]);
  };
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
    queried: queryingWith(run, "c.yaml"),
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
    queried: queryingWith(run, "n.yaml"),
    query: "SELECT concat_ws('|', parent.sequence_number, plain_text) FROM blocks",
    expected: ["0|below price: 900", "1|price: 700", "0|untouched", "1|below untouched"],
  };
}

/** Two syncs of a mailbox, between which labels come and go. One mail arrives with its changes already made. */
export async function gmailArchive(
  format: FormatChoice,
  place = { to: "out", env: {}, flags: [] as string[] },
): Promise<Archive & { sqlBefore: string }> {
  const gmail = await startGmail();
  const { mailbox } = gmail;
  const { write, run } = machine({ ...gmail.env, ...place.env });
  const views = async () => (await run("views", "g.yaml", ...place.flags)).stdout;
  const starred = mailbox.add({ labelIds: ["INBOX"] });
  const archived = mailbox.add({ labelIds: ["INBOX", "UNREAD"], threadId: starred.threadId });
  const untouched = mailbox.add({ labelIds: ["SENT"] });
  const streams = ["messages_details", "messages_headers", "threads_details", "label_changes"];
  write("g.yaml", { source: "gmail", config: gmail.config, streams, to: place.to, format });
  await run("sync", "g.yaml");
  const sqlBefore = await views();
  mailbox.relabel(starred.id, { add: ["STARRED"] });
  mailbox.relabel(archived.id, { add: ["STARRED"], remove: ["INBOX", "UNREAD"] });
  mailbox.relabel(archived.id, { add: ["UNREAD"], remove: ["STARRED"] });
  const late = mailbox.add({ labelIds: ["INBOX"] });
  mailbox.relabel(late.id, { add: ["STARRED"], remove: ["INBOX"] });
  // As after a time for which Gmail has no history: the log's last word on INBOX is out of date.
  late.labelIds.push("INBOX");
  await run("sync", "g.yaml");
  await gmail.close();
  const labels = [
    `${starred.id} INBOX,STARRED`,
    `${archived.id} UNREAD`,
    `${untouched.id} SENT`,
    `${late.id} STARRED,INBOX`,
  ];
  return {
    sqlBefore,
    sql: await views(),
    queried: queryingWith(run, "g.yaml"),
    query: `SELECT id || ' ' || array_to_string(labelIds, ',') FROM (
      SELECT id, labelIds FROM messages_details UNION ALL SELECT id, labelIds FROM messages_headers
      UNION ALL SELECT mail.id, mail.labelIds FROM (SELECT unnest(messages) AS mail FROM threads_details))`,
    expected: [...labels, ...labels, ...labels],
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
    queried: queryingWith(run, "c.yaml"),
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
    queried: queryingWith(run, "c.yaml"),
    query: 'SELECT json_array(id, _file_name, "first name", cells, "inner", free)::VARCHAR FROM sheets',
    expected: settings.map((_, id) => JSON.stringify([id, ...Object.values(values)])),
  };
}

/**
 * Five syncs of `notes`, whose schema changes after the second and whose list of lists `bigquery_safe` then wraps.
 * The new column has the name by which DuckDB gives a file's path.
 * `log` gets the same records, and has no key. The views are printed before the last sync and a compaction.
 */
export async function editedArchive(format: FormatChoice): Promise<Archive> {
  const { write, run, folder } = machine();
  const [text, integer] = [{ type: "string" }, { type: "integer" }];
  const first = {
    id: integer,
    text,
    grid: { items: { items: integer } },
    free: {},
    _ab_cdc_deleted_at: { ...text, format: "date-time" },
  };
  const note = (id: number, words: string) => `{"id":${id},"text":"${words}","grid":[[1]],"free":{"a": 1}}`;
  const syncs = [
    [note(1, "draft"), note(2, "gone")],
    [note(1, "final"), note(2, "gone")],
    [note(1, "draft"), '{"id":2,"_ab_cdc_deleted_at":"2024-01-01T00:00:00Z"}'],
    [note(3, "new").replace("{", '{"filename":"a.pdf",')],
    [note(3, "new").replace("{", '{"filename":"a.pdf",')],
  ];
  const start = Date.now();
  let sql = "";
  for (const [index, records] of syncs.entries()) {
    if (index === 4) sql = (await run("views", "c.yaml")).stdout;
    const further = { format: { bigquery_safe: index >= 2 } };
    write("c.yaml", { source: "slack", to: "out", format, destination: further });
    const destination = destinationOf(join(folder, "out"), format, further);
    const streams = [[["id"]], []].map((key, at) => ({
      name: at === 0 ? "notes" : "log",
      json_schema: { properties: index < 2 ? first : { filename: text, ...first } },
      supported_sync_modes: ["incremental"],
      source_defined_primary_key: key,
    }));
    await recordSchemas(await destination.open(), streams, destination.config);
    await runConnector(destination.connector, "write", {
      config: destination.config,
      catalog: { streams: streams.map(({ name, json_schema }) => configured(name, { schema: json_schema })) },
      stdin: linesOf(
        streams.flatMap(({ name }) => records.map((data) => recordLineAt(start + index, name, data))),
      ),
    });
  }
  await run("compact", "c.yaml");
  const row = `id, text, grid, free ->> 'a', epoch_ms(_gapless_synced_at) - ${start}`;
  return {
    sql,
    queried: queryingWith(run, "c.yaml"),
    query: `SELECT concat_ws(' ', 'now', ${row}) FROM notes
      UNION ALL SELECT concat_ws(' ', ${row}, epoch(_ab_cdc_deleted_at)::INT) FROM notes_history
      UNION ALL SELECT 'named ' || id FROM notes WHERE filename = 'a.pdf'
      UNION ALL SELECT 'logged ' || count(*) FROM log
      UNION ALL SELECT 'parts ' || count(*) FROM glob('${folder}/out/notes/*')`,
    expected: [
      "now 1 draft [[1]] 1 2",
      "now 3 new [[1]] 1 4",
      "1 draft [[1]] 1 2",
      "1 final [[1]] 1 1",
      "2 gone [[1]] 1 1",
      "2 2 1704067200",
      "3 new [[1]] 1 4",
      "named 3",
      "logged 7",
      "parts 2",
    ],
  };
}
