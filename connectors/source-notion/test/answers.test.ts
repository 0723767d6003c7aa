import { daysAgo } from "@gapless/testkit";
import { expect, test } from "vitest";
import { fixture, idsOf, MINUTE } from "./fixture.ts";

const edgePage = (status: number) => ({
  status,
  headers: { "content-type": "text/html", "cf-ray": "8a1b2c3d4e5f6789-AMS" },
  body: "<html><body>Sorry, you have been blocked</body></html>",
});

test.concurrent("a block at the network's edge is reported as one, and no capability is blamed", async (context) => {
  const { notion, workspace, sync } = await fixture(context);
  workspace.addPage("page", daysAgo(9));
  notion.env.GAPLESS_RETRY_SECONDS = "1.5";
  notion.server.fault = ({ path }) => (path.endsWith("/search") ? edgePage(403) : undefined);
  const run = await sync();
  expect([run.errors[0]?.message, run.exitCode]).toEqual([
    expect.stringContaining("blocked before it reached Notion, cf-ray 8a1b2c3d4e5f6789-AMS"),
    1,
  ]);
  expect(run.stdout).not.toMatch(/Capabilities|Read content/);
});

test.concurrent.for([400, 401, 404])(
  "a passing %i that is not Notion's own answer is retried",
  async (status, context) => {
    const { notion, workspace, sync } = await fixture(context, ["blocks"]);
    const block = workspace.addBlock(workspace.addPage("page", daysAgo(9)), "text");
    notion.server.failNext([edgePage(status)], ({ path }) => path.endsWith("/children"));
    const run = await sync();
    expect([idsOf(run.records()), run.warnings]).toEqual([[block.id], []]);
  },
);

test.concurrent("a cap that is announced only on a listing's first page closes nothing", async (context) => {
  const { notion, workspace, sync } = await fixture(context);
  const source = workspace.addDataSource("Tasks", daysAgo(9));
  for (let index = 0; index < 400; index++) {
    workspace.addRow(source, "row", daysAgo(9) + index * MINUTE);
    if (index < 50) workspace.addPage("page", daysAgo(20) + index * MINUTE);
  }
  Object.assign(notion.quirks, { cap: 250, warnsOfCapEarly: true });
  expect(idsOf((await sync()).records())).toEqual([...workspace.pages.keys()].sort());
});

test.concurrent("a database without an accessible data source is skipped with a warning", async (context) => {
  const { notion, workspace, sync } = await fixture(context, ["databases"]);
  const [closed, open] = ["closed", "open"].map(
    (name) => workspace.addDataSource(name, daysAgo(9)).parent.database_id,
  );
  const message = `Database with ID ${closed} does not contain any data sources accessible by this API bot.`;
  const json = { object: "error", status: 400, code: "validation_error", message };
  notion.server.fault = ({ path }) => (path.endsWith(closed) ? { status: 400, json } : undefined);
  const run = await sync();
  expect([idsOf(run.records()), run.warnings, run.exitCode]).toEqual([
    [open],
    [expect.stringContaining(closed)],
    0,
  ]);
});

test.concurrent("a block that is listed by its id alone is fetched", async (context) => {
  const { notion, workspace, sync } = await fixture(context, ["blocks"]);
  notion.quirks.partial.add(workspace.addBlock(workspace.addPage("page", daysAgo(9)), "text").id);
  expect((await sync()).records()).toMatchObject([{ plain_text: "text" }]);
});

test.concurrent("only a whole reading of a page replaces its earlier blocks", async (context) => {
  const { notion, workspace, sync } = await fixture(context, ["blocks"]);
  const page = workspace.addPage("page", daysAgo(9));
  const toggle = workspace.addBlock(page, "toggle", daysAgo(9), "toggle");
  workspace.addBlock(toggle, "inside");
  const marks = (run) => run.records().map((block) => block._gapless_replaces_page_id);
  notion.env.GAPLESS_RETRY_SECONDS = "1";
  notion.quirks.failing.add(toggle.id);
  expect(marks(await sync())).toEqual([undefined]);
  notion.quirks.failing.clear();
  expect(marks(await sync())).toEqual([true, undefined]);
});
