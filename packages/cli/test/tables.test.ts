import { readFileSync } from "node:fs";
import { join } from "node:path";
import { startGcs } from "@gapless/testkit/gcs";
import { bucketFiles, hintedMetadata, readTable, startCatalog } from "@gapless/testkit/iceberg";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { startCalendar } from "../../../connectors/source-google-calendar/test/stand-in/index.ts";
import { machine, slackMachine } from "./fixture.ts";

test("after syncs with an edit and a deletion, the table in a bucket holds exactly the calendar's events", async (context) => {
  const [calendar, gcs] = [await startCalendar(), await startGcs()];
  context.onTestFinished(() => Promise.all([calendar.close(), gcs.close()]));
  const { write, run, json } = machine({ ...calendar.env, ...gcs.env });
  const [edited, deleted] = ["a", "b", "c"].map((summary) => calendar.primary.add({ summary }));
  write("c.yaml", {
    source: "google-calendar",
    config: calendar.config,
    streams: ["events"],
    to: "gs://archive/lake",
    format: "iceberg",
  });
  await run("sync", "c.yaml");
  calendar.primary.edit(edited?.id ?? "", { summary: "edited" });
  calendar.primary.delete(deleted?.id ?? "");
  calendar.primary.add({ summary: "new" });
  expect(await json("sync", "c.yaml")).toMatchObject({ outcome: "succeeded", warnings: [] });

  const location = "gs://archive/lake/google_calendar/events";
  const { rows } = await readTable(hintedMetadata(location, bucketFiles(gcs)), bucketFiles(gcs));
  const named = (events: Record<string, unknown>[]) =>
    events.map(({ id, summary }) => `${id} ${summary}`).sort();
  expect(named(rows)).toEqual(named(calendar.primary.list()));
  expect((await json("status", "c.yaml")).tables).toEqual([
    { stream: "events", name: "google_calendar.events", location, rows: 3, data_files: 2, snapshots: 2 },
  ]);
  expect((await run("status", "c.yaml")).stdout).toContain(
    "google_calendar.events  3 rows in 2 files, 2 snapshots",
  );
  expect((await run("views", "c.yaml", "--dialect", "bigquery")).stdout).toContain(
    `uris = ['${location}/metadata/v3.metadata.json']`,
  );
});

test("init writes a file for tables, and a change to or from files reads the history again", async (context) => {
  const { run, json, write, folder, slack, file, out } = await slackMachine(context);
  const token = `credentials.api_token=${slack.config.credentials.api_token}`;
  const made = await run(
    "init",
    "slack",
    "--yes",
    "--file",
    "new.yaml",
    "--set",
    token,
    "--format",
    "iceberg",
  );
  expect(made.stdout + made.stderr).toContain("current version of each record");
  expect(parse(readFileSync(join(folder, "new.yaml"), "utf8"))).toMatchObject({ format: "iceberg" });

  await run("sync", "slack.yaml");
  write("slack.yaml", { ...file, format: "iceberg" });
  expect((await run("views", "slack.yaml")).stdout).toContain("channel_messages has no table yet");
  expect((await json("sync", "slack.yaml")).warnings).toEqual([
    expect.stringContaining('"channel_messages" has changed'),
  ]);
  expect((await json("sync", "slack.yaml")).warnings).toEqual([]);
  expect((await readTable(hintedMetadata(`${out}/slack/channel_messages`))).rows).toHaveLength(40);
});

test("a connection file can name a catalog, whose secret stays out of the views, and status outlives its refusal", async (context) => {
  const { run, json, write, file, out } = await slackMachine(context);
  const catalog = await startCatalog("POLARIS", out);
  context.onTestFinished(catalog.close);
  write("slack.yaml", { ...file, destination: catalog.config });
  expect((await run("sync", "slack.yaml")).stderr).toContain('Set "format" to iceberg');

  write("slack.yaml", { ...file, format: "iceberg", destination: { ...catalog.config, namespace: "chat" } });
  expect((await json("sync", "slack.yaml")).outcome).toBe("succeeded");
  expect([...catalog.tables.keys()].sort()).toEqual(["chat.channel_messages", "chat.users"]);
  const { stdout } = await run("views", "slack.yaml");
  expect(stdout.match(/^ATTACH .*/gm)).toEqual([
    expect.stringContaining(`ENDPOINT '${catalog.url}/api/catalog'`),
  ]);
  expect(stdout).not.toContain(catalog.config.catalog_type.client_secret);

  catalog.forbidden.add("loadTable");
  expect(await json("status", "slack.yaml")).toMatchObject({
    last_sync: { outcome: "succeeded" },
    tables_error: expect.stringContaining("TABLE_READ_PROPERTIES"),
  });
});
