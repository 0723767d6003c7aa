import { catalogOf, daysAgo, runConnector } from "@gapless/testkit";
import { expect, test } from "vitest";
import { fixture, idsOf, titles } from "./fixture.ts";

const STREAMS = ["pages", "blocks"];
const texts = (run) => run.records("blocks").map(({ plain_text }) => plain_text);

function omittedSubpage(workspace, parent, title: string, at = daysAgo(20)) {
  const page = workspace.addSubpage(parent, title, at);
  workspace.addBlock(page, `text of ${title}`);
  workspace.unindexed.add(page.id);
  return page;
}

test.concurrent.for([20, 5, 0])(
  "a subpage of %i days ago that search omits arrives in the second sync",
  async (days, context) => {
    const { workspace, sync } = await fixture(context, STREAMS);
    const parent = workspace.addPage("parent", daysAgo(10));
    omittedSubpage(
      workspace,
      workspace.addBlock(parent, "toggle", daysAgo(10), "toggle"),
      "child",
      daysAgo(days),
    );
    expect(titles(await sync())).toEqual(["parent"]);
    const run = await sync();
    expect([titles(run), texts(run), run.warnings, run.exitCode]).toEqual([
      ["child"],
      ["text of child"],
      [],
      0,
    ]);
  },
);

test.concurrent("an omitted subpage is kept up to date until it is trashed, and its own subpages follow", async (context) => {
  const { workspace, sync } = await fixture(context, STREAMS);
  const child = omittedSubpage(workspace, workspace.addPage("parent", daysAgo(10)), "child");
  omittedSubpage(workspace, child, "grandchild");
  const history = [await sync(), await sync(), await sync(), await sync()];
  expect(history.map(titles)).toEqual([["parent"], ["child"], ["grandchild"], []]);

  workspace.edit(child, "renamed", daysAgo(1));
  const edited = await sync();
  expect([titles(edited), texts(edited)]).toEqual([["renamed"], ["text of child"]]);
  workspace.trash(child);
  expect((await sync()).records()).toMatchObject([{ id: child.id, _ab_cdc_deleted_at: expect.any(String) }]);
  expect((await sync()).records()).toEqual([]);
});

test.concurrent("a subpage that search lists costs no request and no state, also during a backfill", async (context) => {
  const { workspace, sync, requests, saved } = await fixture(context, STREAMS);
  const parent = workspace.addPage("parent", daysAgo(1));
  for (let index = 0; index < 250; index++)
    workspace.addSubpage(parent, `child ${index}`, daysAgo(300 - index));
  const delivered: unknown[] = [];
  for (let syncs = 0; syncs < 4; syncs++) {
    delivered.push(...titles(await sync({ max_records_per_sync: 100 })));
    expect(requests("/pages/")).toEqual([]);
  }
  expect([delivered.length, new Set(delivered).size]).toEqual([251, 251]);
  await sync({ recheck_pages_per_sync: 0 });
  expect(JSON.stringify(saved.state)).not.toMatch(/unsure|omitted/);
});

test.concurrent("a subpage that search finds late is not delivered again, and is left to search", async (context) => {
  const { workspace, sync, requests } = await fixture(context, STREAMS);
  omittedSubpage(workspace, workspace.addPage("parent", daysAgo(10)), "child");
  await sync();
  await sync();
  workspace.unindexed.clear();
  expect((await sync()).records()).toEqual([]);
  const run = await sync();
  expect([run.records(), run.warnings, requests("/pages/")]).toEqual([[], [], []]);
});

test.concurrent("an omitted subpage that cannot be fetched is named, and arrives once it can", async (context) => {
  const { notion, workspace, sync } = await fixture(context, STREAMS);
  const child = omittedSubpage(workspace, workspace.addPage("parent", daysAgo(10)), "child");
  notion.env.GAPLESS_RETRY_SECONDS = "1";
  notion.quirks.failing.add(child.id);
  await sync();
  expect((await sync()).errors[0]?.message).toContain(child.id);
  notion.quirks.failing.clear();
  expect(titles(await sync())).toEqual(["child"]);
});

test.concurrent("a full refresh names the subpages that it cannot read", async (context) => {
  const { notion, workspace } = await fixture(context);
  const child = omittedSubpage(workspace, workspace.addPage("parent", daysAgo(10)), "child");
  const run = await runConnector("source-notion", "read", {
    ...notion,
    catalog: catalogOf(STREAMS, "full_refresh"),
  });
  expect(run.warnings).toEqual([expect.stringContaining(child.id)]);
});

test.concurrent("a database that search omits arrives with its rows, and a linked view is named in each sync", async (context) => {
  const { workspace, sync } = await fixture(context, [...STREAMS, "data_sources"]);
  const parent = workspace.addPage("parent", daysAgo(10));
  const source = workspace.addDataSource("Tasks", daysAgo(20));
  workspace.unindexed.add(source.id).add(workspace.addRow(source, "row", daysAgo(20)).id);
  workspace.addBlock(parent, "", daysAgo(20), "child_database").id = source.parent.database_id;
  const linked = workspace.addBlock(parent, "", daysAgo(20), "child_database");
  await sync();
  const run = await sync();
  expect([titles(run), idsOf(run.records("data_sources"))]).toEqual([["row"], [source.id]]);
  expect(run.warnings).toEqual([expect.stringContaining(linked.id)]);
  const idle = await sync();
  expect([idle.records(), idle.warnings]).toEqual([[], run.warnings]);
});

test.concurrent("subpages from before start_date are not taken for omitted", async (context) => {
  const { workspace, sync, requests } = await fixture(context, STREAMS);
  const parent = workspace.addPage("parent", daysAgo(1));
  for (let index = 0; index < 150; index++) workspace.addSubpage(parent, "old", daysAgo(300 - index));
  const config = { start_date: new Date(daysAgo(30)).toISOString() };
  await sync(config);
  expect([(await sync(config)).records(), requests("/pages/")]).toEqual([[], []]);
});
