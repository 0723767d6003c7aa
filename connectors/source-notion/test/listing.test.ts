import { daysAgo } from "@gapless/testkit";
import { expect, test } from "vitest";
import { fixture, idsOf, MINUTE, titles } from "./fixture.ts";
import { minuteText } from "./stand-in/index.ts";

const times = <T>(count: number, make: (index: number) => T) =>
  Array.from({ length: count }, (_, index) => make(index));
const long = daysAgo(400);

test.concurrent("15,000 pages all arrive although search refuses its own cursor partway", async (context) => {
  const { notion, workspace, sync } = await fixture(context);
  const pages = times(15_000, (index) => workspace.addPage("page", long + Math.floor(index / 7) * MINUTE));
  notion.quirks.searchCursorLimit = 7000;
  const run = await sync();
  expect([idsOf(run.records()), run.warnings, run.exitCode]).toEqual([idsOf(pages), [], 0]);
  expect((await sync()).records()).toEqual([]);
});

test.concurrent("what neither end of a search reaches is named, stays open, and arrives once it can", async (context) => {
  const { notion, workspace, sync, requests } = await fixture(context);
  const pages = times(1000, (index) => workspace.addPage("page", long + index * MINUTE));
  notion.quirks.cap = 300;
  const first = await sync({ recheck_pages_per_sync: 0 });
  const span = `from ${pages[299]?.last_edited_time} to ${pages[700]?.last_edited_time}`;
  expect([first.records().length, first.warnings, first.exitCode]).toEqual([
    600,
    [expect.stringContaining(span)],
    0,
  ]);
  const second = await sync({ recheck_pages_per_sync: 0 });
  expect([second.records(), second.warnings]).toEqual([[], first.warnings]);
  expect(requests().filter(({ body }) => body.includes("ascending"))).toEqual([]);
  notion.quirks.cap = 10_000;
  expect(idsOf([...first.records(), ...(await sync()).records()])).toEqual(idsOf(pages));
});

test.concurrent.for([
  ["over many minutes", (index: number) => ({ at: long + Math.floor(index / 40) * MINUTE, created: long })],
  ["in one minute", (index: number) => ({ at: long, created: long - Math.floor(index / 40) * MINUTE })],
] as const)("25,000 rows edited %s arrive whole, each once", async ([, timesOf], context) => {
  const { workspace, sync } = await fixture(context);
  const source = workspace.addDataSource("Big", long);
  const rows = times(25_000, (index) =>
    workspace.addRow(source, "row", timesOf(index).at, { created_time: minuteText(timesOf(index).created) }),
  );
  const run = await sync();
  expect([idsOf(run.records()), run.exitCode]).toEqual([idsOf(rows), 0]);
  expect(run.warnings.filter((warning) => warning.includes("rows"))).toEqual([]);
});

test.concurrent("rows that share both of their minutes beyond the cap are reported, and older rows still arrive", async (context) => {
  const { notion, workspace, sync, saved } = await fixture(context);
  const source = workspace.addDataSource("Import", long);
  const older = workspace.addRow(source, "older", long - MINUTE);
  times(250, () => workspace.addRow(source, "row", long));
  notion.quirks.cap = 200;
  const run = await sync();
  expect([run.records().length, run.records().at(-1)?.id, run.exitCode]).toEqual([201, older.id, 0]);
  expect(run.warnings).toContainEqual(
    expect.stringContaining(`rows of Import last edited from ${minuteText(long)}`),
  );
  const { ranges } = saved.state[0].stream.stream_state.partitions.find(({ id }) => id === source.id);
  expect(ranges.map((range: string[]) => range[0])).toEqual([String(Math.floor(long / MINUTE) - 1)]);
});

test.concurrent("300 pages edited in one minute all arrive with a batch of 50", async (context) => {
  const { workspace, sync } = await fixture(context);
  const older = workspace.addPage("older", long - MINUTE);
  const pages = times(300, () => workspace.addPage("page", long));
  expect(idsOf((await sync({ max_records_per_sync: 50 })).records())).toEqual(idsOf(pages));
  expect(idsOf((await sync({ max_records_per_sync: 50 })).records())).toEqual([older.id]);
});

test.concurrent("a later batch picks the search up where the last one stopped", async (context) => {
  const { workspace, sync, requests } = await fixture(context);
  const pages = times(1500, (index) => workspace.addPage("page", long + index * MINUTE));
  const first = await sync({ max_records_per_sync: 1250, lookback_window: 0 });
  const second = await sync({ lookback_window: 0, recheck_pages_per_sync: 0 });
  expect(idsOf([...first.records(), ...second.records()])).toEqual(idsOf(pages));
  // Data sources, the trash, the head, and the three pages that the gap touches.
  expect(requests("search")).toHaveLength(6);
});

test.concurrent("a bookmark whose page has moved is dropped, and skips nothing", async (context) => {
  const { workspace, sync } = await fixture(context);
  const pages = times(400, (index) => workspace.addPage("page", long + index * MINUTE));
  const first = await sync({ max_records_per_sync: 150 });
  // The cursor names this page, which now lies below the gap's top.
  workspace.edit(pages[299], "moved", long + 10.5 * MINUTE);
  expect(new Set(idsOf([...first.records(), ...(await sync()).records()])).size).toBe(400);
});

test.concurrent("rows that change later in the minute of a sync arrive in the next", async (context) => {
  const { workspace, sync } = await fixture(context);
  const source = workspace.addDataSource("Tasks", long);
  const now = Date.now();
  const [read, other] = [workspace.addRow(source, "read", now), workspace.addRow(source, "other", long)];
  await sync();
  workspace.edit(read, "read again", now);
  workspace.edit(other, "other changed", now);
  expect(titles(await sync()).sort()).toEqual(["other changed", "read again"]);
});

test.concurrent("an old page that is newly shared, or indexed late, arrives once, and alone", async (context) => {
  const { workspace, sync } = await fixture(context, ["pages", "blocks"]);
  const pages = times(250, (index) => workspace.addPage(`page ${index}`, long + index * MINUTE));
  const late = workspace.addPage("late", Date.now() - 60 * MINUTE);
  workspace.addPage("newest", Date.now() - 30 * MINUTE);
  for (const page of [pages[3], late]) workspace.addBlock(page, "text");
  workspace.unshared.add(pages[3].id);
  workspace.unindexed.add(late.id);
  await sync();
  workspace.unshared.clear();
  workspace.unindexed.clear();
  const run = await sync();
  expect([titles(run), run.records("blocks").length]).toEqual([["late", "page 3"], 2]);
  expect((await sync()).records()).toEqual([]);
});

test.concurrent.for([true, false])(
  "a trashed page is a deletion, once (its edit time moves: %s)",
  async (moves, context) => {
    const { workspace, sync } = await fixture(context);
    const source = workspace.addDataSource("Tasks", long);
    const [page, row] = [workspace.addPage("page", long), workspace.addRow(source, "row", long)];
    workspace.trash(workspace.addPage("long gone", long + MINUTE));
    await sync();
    for (const each of [page, row]) workspace.trash(each, moves ? daysAgo(0.1) : undefined);
    const deleted = (await sync({ recheck_pages_per_sync: 0 })).records();
    expect(idsOf(deleted.filter((record) => record._ab_cdc_deleted_at))).toEqual(idsOf([page, row]));
    expect([deleted.length, (await sync()).records()]).toEqual([2, []]);
    page.in_trash = false;
    workspace.revision++;
    expect((await sync()).records()).toEqual([
      expect.not.objectContaining({ _ab_cdc_deleted_at: expect.anything() }),
    ]);
  },
);

test.concurrent("archived rows and partial objects arrive whole", async (context) => {
  const { notion, workspace, sync } = await fixture(context);
  const source = workspace.addDataSource("Tasks", long);
  workspace.addRow(source, "archived", long, { is_archived: true });
  notion.quirks.partial.add(workspace.addPage("partial", long).id).add(source.id);
  expect(titles(await sync()).sort()).toEqual(["archived", "partial"]);
});

test.concurrent("on a repeated 504 the page size halves, and grows again after a success", async (context) => {
  const { notion, workspace, sync, requests } = await fixture(context);
  const source = workspace.addDataSource("Heavy", long);
  times(80, (index) => workspace.addRow(source, "row", long + index * MINUTE));
  notion.quirks.slowAbovePageSize = 10;
  notion.server.fault = () =>
    void (requests("query").length > 6 && Object.assign(notion.quirks, { slowAbovePageSize: 100 }));
  expect((await sync({ max_records_per_sync: 1000 })).records()).toHaveLength(80);
  expect(requests("query").map(({ body }) => JSON.parse(String(body)).page_size)).toEqual([
    100, 100, 50, 25, 12, 6, 12, 24, 48,
  ]);
});

test.concurrent("2,000 pages that are edited at once all arrive, in every stream that compares versions", async (context) => {
  const { workspace, sync } = await fixture(context, ["pages", "blocks", "comments"]);
  const pages = times(2000, (index) => workspace.addPage("page", long + index * MINUTE));
  for (const page of pages) {
    workspace.addBlock(page, "text");
    workspace.addComment(page, "comment", long);
  }
  await sync();
  for (const [index, page] of pages.entries()) workspace.edit(page, "edited", daysAgo(9) + index * MINUTE);
  const run = await sync();
  expect(["pages", "blocks", "comments"].map((stream) => run.records(stream).length)).toEqual([
    2000, 2000, 2000,
  ]);
});
