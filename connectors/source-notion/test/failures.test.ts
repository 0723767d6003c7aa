import { daysAgo } from "@gapless/testkit";
import { expect, test } from "vitest";
import { fixture, idsOf, MINUTE } from "./fixture.ts";

const long = daysAgo(400);
const times = (count, make) => Array.from({ length: count }, (_, index) => make(long + index * MINUTE));
const references = (count) => Array.from({ length: count }, (_, index) => ({ id: `id-${index}` }));
const error = (status, code) => ({ status, json: { object: "error", status, code, message: code } });
const INTERNAL = error(500, "internal_server_error");
const naming = (text) => [expect.objectContaining({ message: expect.stringContaining(text) })];
const valuesOf = (row) =>
  Object.fromEntries(row.properties.map(({ name, value }) => [name, value[value.type]]));

async function setUp(context, streams, retrySeconds = "1.5") {
  const all = await fixture(context, streams);
  all.notion.env.GAPLESS_RETRY_SECONDS = retrySeconds;
  const fail = (text, answer = INTERNAL) => {
    all.notion.server.fault = ({ path, query, body }) =>
      text && `${path} ${query} ${body}`.includes(text) ? answer : undefined;
  };
  return { ...all, fail, mend: () => fail(undefined) };
}

test.concurrent("one page's blocks keep failing: the others arrive, and its own once it can be read", async (context) => {
  const { workspace, sync, fail, mend } = await setUp(context, ["blocks"]);
  const blocks = times(30, (at) => workspace.addBlock(workspace.addPage("page", at), "text"));
  const [bad] = blocks.splice(-3, 1);
  fail(bad.parent.page_id);
  const first = await sync();
  expect([idsOf(first.records()), first.errors]).toEqual([
    idsOf(blocks),
    naming(`page ${bad.parent.page_id}`),
  ]);
  mend();
  const mended = await sync();
  expect([idsOf(mended.records()), mended.warnings, mended.exitCode]).toEqual([[bad.id], [], 0]);
});

test.concurrent("one table's query keeps failing: other tables and pages arrive in the same sync", async (context) => {
  const { workspace, sync, fail, mend } = await setUp(context, ["pages"]);
  const [a, b] = ["Table A", "Table B"].map((title) => workspace.addDataSource(title, long));
  const stuck = times(3, (at) => workspace.addRow(a, "row", at));
  const others = [
    ...times(250, (at) => workspace.addRow(b, "row", at)),
    ...times(150, (at) => workspace.addPage("page", at)),
  ];
  fail(`${a.id}/query`, error(504, "gateway_timeout"));
  const first = await sync();
  expect([idsOf(first.records()), first.errors]).toEqual([idsOf(others), naming("Table A")]);
  mend();
  expect(idsOf((await sync()).records())).toEqual(idsOf(stuck));
});

test.concurrent("while data sources cannot be listed, search brings the pages and rows", async (context) => {
  const { workspace, sync, fail } = await setUp(context, ["pages"]);
  const all = [
    workspace.addPage("page", long),
    workspace.addRow(workspace.addDataSource("Tasks", long), "row", long),
  ];
  fail('"value":"data_source"');
  const run = await sync();
  expect([idsOf(run.records()), run.errors]).toEqual([idsOf(all), naming("the list of data sources")]);
});

test.concurrent.for([502, 503])(
  "every list that gives %i when it is heavy is read in smaller pages",
  async (status, context) => {
    const { notion, workspace, sync } = await setUp(context, ["pages", "users"], "6");
    const source = workspace.addDataSource("Heavy", long);
    const rows = times(119, (at) => workspace.addRow(source, "row", at));
    const properties = { Links: { id: "links", type: "relation", relation: references(70) } };
    rows.push(workspace.addRow(source, "linked", long, { properties }));
    notion.server.fault = ({ path, query, body }) => {
      const size = query.get("page_size") ?? JSON.parse(String(body) || "{}").page_size ?? 100;
      return size > 50 && !path.endsWith("/me") ? error(status, "service_unavailable") : undefined;
    };
    const run = await sync();
    expect([idsOf(run.records("pages")), run.records("users").length, run.exitCode]).toEqual([
      idsOf(rows),
      2,
      0,
    ]);
    expect(run.records("pages").map(valuesOf)).toContainEqual(
      expect.objectContaining({ Links: references(70) }),
    );
  },
);

test.concurrent("a heavy listing of blocks is read in smaller pages", async (context) => {
  const { notion, workspace, sync } = await setUp(context, ["blocks"], "6");
  const page = workspace.addPage("page", long);
  const blocks = times(60, () => workspace.addBlock(page, "text"));
  notion.server.fault = ({ query }) => (Number(query.get("page_size")) > 25 ? INTERNAL : undefined);
  const run = await sync();
  expect([run.records().map(({ id }) => id), run.exitCode]).toEqual([blocks.map(({ id }) => id), 0]);
});

test.concurrent("a rollup that the property endpoint does not compute keeps the page's value", async (context) => {
  const { workspace, sync } = await setUp(context, ["pages"]);
  const properties = {
    Links: { id: "links", type: "relation", relation: references(30) },
    Median: { id: "mid", type: "rollup", rollup: { type: "number", number: 7, function: "median" } },
    Total: { id: "total", type: "formula", formula: { type: "number", number: 25 } },
  };
  workspace.wholeValues.set(properties.Median, { type: "unsupported", unsupported: {}, function: "median" });
  workspace.rollupItems.set(
    properties.Median,
    [3, 7, 20].map((number) => ({ type: "number", number })),
  );
  workspace.wholeValues.set(properties.Total, { type: "number", number: null });
  workspace.addRow(workspace.addDataSource("Tasks", long), "row", long, { properties });
  expect((await sync()).records().map(valuesOf)).toMatchObject([
    { Links: references(30), Median: { type: "number", number: 7 }, Total: { number: 25 } },
  ]);
});

test.concurrent("a property that keeps failing comes cut, and whole once it can", async (context) => {
  const { workspace, sync, fail, mend } = await setUp(context, ["pages"]);
  const properties = {
    Links: { id: "links", type: "relation", relation: references(30) },
    Owners: { id: "own", type: "people", people: references(40) },
  };
  const row = workspace.addRow(workspace.addDataSource("Tasks", long), "row", long, { properties });
  fail("properties/links");
  const first = await sync();
  expect(first.records().map(valuesOf)).toMatchObject([{ Links: references(25), Owners: references(40) }]);
  expect(first.errors).toEqual(naming(row.id));
  mend();
  expect((await sync()).records().map(valuesOf)).toMatchObject([{ Links: references(30) }]);
});

test.concurrent("a refused subtree costs only itself, is named in every sync, and arrives once it is shared", async (context) => {
  const { workspace, sync } = await setUp(context, ["blocks"]);
  const page = workspace.addPage("page", long);
  const toggles = ["private", "open"].map((text) => workspace.addBlock(page, text, long, "toggle"));
  const [hidden, sibling] = toggles.map((toggle) => workspace.addBlock(toggle, "inside"));
  workspace.unshared.add(toggles[0].id);
  const said = [[expect.stringContaining(toggles[0].id)], 0];
  const [first, second] = [await sync(), await sync()];
  expect([idsOf(first.records()), first.warnings, first.exitCode]).toEqual([
    idsOf([...toggles, sibling]),
    ...said,
  ]);
  expect([second.records(), second.warnings, second.exitCode]).toEqual([[], ...said]);
  workspace.unshared.clear();
  const shared = await sync();
  expect([idsOf(shared.records()), shared.warnings]).toEqual([idsOf([...toggles, sibling, hidden]), []]);
  expect((await sync()).records()).toEqual([]);
});

test.concurrent("a subtree that is shared arrives although another on its page stays refused", async (context) => {
  const { workspace, sync } = await setUp(context, ["blocks"]);
  const page = workspace.addPage("page", long);
  const [withAi, unshared] = ["ai", "private"].map((text) => workspace.addBlock(page, text, long, "toggle"));
  workspace.addBlock(withAi, "", long, "ai_block");
  const hidden = workspace.addBlock(unshared, "inside");
  workspace.unshared.add(unshared.id);
  await sync();
  workspace.unshared.clear();
  expect(idsOf((await sync()).records())).toEqual(idsOf([withAi, unshared, hidden]));
  expect((await sync()).records()).toEqual([]);
});

test.concurrent.for(["blocks", "comments"])(
  "a 403 for one page's %s is no missing capability",
  async (stream, context) => {
    const { workspace, sync, fail, mend } = await setUp(context, [stream]);
    const add = (page) =>
      stream === "blocks" ? workspace.addBlock(page, "text") : workspace.addComment(page, "text", long);
    const items = times(3, (at) => add(workspace.addPage("page", at)));
    const bad = items.pop();
    fail(bad.parent.page_id, error(403, "restricted_resource"));
    const [first, second] = [await sync(), await sync()];
    expect(idsOf(first.records())).toEqual(idsOf(items));
    for (const run of [first, second])
      expect([run.warnings, run.exitCode]).toEqual([
        expect.arrayContaining([expect.stringContaining(bad.parent.page_id)]),
        0,
      ]);
    mend();
    expect(idsOf((await sync()).records())).toEqual([bad.id]);
  },
);

test.concurrent.for([
  ["page", 0],
  ["page", 4],
  ["row", 2],
  ["row", 4],
])(
  "a %s that is listed by its id alone and cannot be fetched is set aside (place %i)",
  async ([kind, place], context) => {
    const { notion, workspace, sync, fail, mend } = await setUp(context, ["pages"]);
    const source = workspace.addDataSource("Tasks", long);
    const all = times(5, (at) =>
      kind === "row" ? workspace.addRow(source, "row", at) : workspace.addPage("page", at),
    );
    const [bad] = all.splice(place, 1);
    notion.quirks.partial.add(bad.id);
    fail(`pages/${bad.id}`);
    const first = await sync();
    expect([idsOf(first.records()), first.errors]).toEqual([idsOf(all), naming(`page ${bad.id}`)]);
    const second = await sync();
    expect([second.records(), second.exitCode, second.warnings.join()]).toEqual([
      [],
      0,
      expect.stringContaining(bad.id),
    ]);
    mend();
    const mended = await sync();
    expect([mended.records(), mended.warnings]).toMatchObject([
      [{ id: bad.id, last_edited_time: bad.last_edited_time }],
      [],
    ]);
    expect((await sync()).records()).toEqual([]);
  },
);

test.concurrent("odd fields cost no record, and an entry without an id sets its page aside", async (context) => {
  const { workspace, sync } = await setUp(context, ["pages", "blocks"]);
  const page = workspace.addPage("page", long, {
    is_archived: "no",
    properties: { Odd: { id: 7, type: 7 } },
  });
  const block = Object.assign(workspace.addBlock(page, "text"), {
    parent: "none",
    last_edited_time: "lately",
  });
  workspace.children.get(page.id).push({ type: "stray" });
  const run = await sync();
  expect([idsOf(run.records()), run.errors]).toEqual([idsOf([page, block]), naming(page.id)]);
});
