import { daysAgo, finished, latestStates, runConnector } from "@gapless/testkit";
import { expect, test } from "vitest";
import { fixture, idsOf, MINUTE, titles } from "./fixture.ts";
import { minuteText, populate, richText, TOKEN } from "./stand-in/index.ts";

const long = daysAgo(400);
const texts = (run, stream = "blocks") =>
  run.records(stream).map((record) => record.plain_text ?? record.rich_text[0].plain_text);

test.concurrent("blocks come depth first, with their page, place and text, and without child pages", async (context) => {
  const { workspace, sync, requests } = await fixture(context, ["blocks"]);
  const page = workspace.addPage("page", long);
  const toggle = workspace.addBlock(page, "toggle", long, "toggle");
  const child = workspace.addBlock(page, "", long, "child_page");
  workspace.addBlock(child, "another page's");
  workspace.addBlock(toggle, "inside");
  const mention = { type: "mention", mention: { type: "page", page: { id: page.id } }, plain_text: "@page" };
  workspace.addBlock(page, "").paragraph = { rich_text: [...richText("see "), mention] };
  const records = (await sync()).records();
  expect(
    records.map(({ plain_text, page_id, parent }) => [plain_text, page_id, parent.sequence_number]),
  ).toEqual([
    ["toggle", page.id, 0],
    ["inside", page.id, 0],
    ["see @page", page.id, 2],
  ]);
  expect(records[2].paragraph.rich_text[1].mention).toEqual({ ...mention.mention, info: { id: page.id } });
  expect(requests(child.id)).toEqual([]);
});

test.concurrent("a listing with an AI block and blocks below depth 30 are skipped with warnings", async (context) => {
  const { workspace, sync } = await fixture(context, ["blocks"]);
  const withAi = workspace.addPage("ai", long);
  workspace.addBlock(withAi, "", long, "ai_block");
  let parent = workspace.addPage("deep", long - MINUTE);
  for (let depth = 1; depth <= 32; depth++) parent = workspace.addBlock(parent, `${depth}`);
  const run = await sync();
  expect([run.records().length, run.exitCode]).toEqual([30, 0]);
  expect(run.warnings.toSorted()).toEqual([
    expect.stringContaining("30 deep"),
    expect.stringMatching(`${withAi.id}.*ai_block`),
  ]);
});

test.concurrent("properties that Notion cuts at 25 are completed, and only those", async (context) => {
  const { workspace, sync, requests } = await fixture(context);
  const references = (count: number) => Array.from({ length: count }, (_, index) => ({ id: `id-${index}` }));
  const properties = {
    Links: { id: "a%3Ab", type: "relation", relation: references(140) },
    Few: { id: "few", type: "relation", relation: references(25) },
    Owners: { id: "own", type: "people", people: references(40) },
    Count: { id: "sum", type: "rollup", rollup: { type: "number", number: 25, function: "count" } },
  };
  workspace.wholeValues.set(properties.Count, { type: "number", number: 140, function: "count" });
  workspace.addRow(workspace.addDataSource("Tasks", long), "row", long, { properties });
  const [row] = (await sync()).records();
  const values = Object.fromEntries(row.properties.map(({ name, value }) => [name, value[value.type]]));
  expect(values).toMatchObject({
    Links: references(140),
    Few: references(25),
    Owners: references(40),
    Count: { number: 140 },
  });
  expect(requests("properties")).toHaveLength(4);
});

test.concurrent.for(["spread over months", "in one minute"])(
  "with 1,000 pages %s, one edit costs under 5%% of a full sync",
  async (spread, context) => {
    const { workspace, sync, requests } = await fixture(context, ["pages", "blocks"]);
    const pages = populate(workspace, 1000);
    if (spread === "in one minute") for (const page of pages) workspace.edit(page, "imported", daysAgo(2));
    await sync();
    const full = requests().length;
    workspace.edit(pages[501], "edited");
    const run = await sync();
    expect([titles(run), new Set(run.records("blocks").map(({ page_id }) => page_id))]).toEqual([
      ["edited"],
      new Set([pages[501].id]),
    ]);
    expect(requests().length).toBeLessThan(full * 0.05);
  },
);

test.concurrent.for([MINUTE, 0])(
  "rechecking finds a block edited through the API and a new comment (pages %d ms apart)",
  async (step, context) => {
    const { workspace, sync, requests } = await fixture(context, ["blocks", "comments"]);
    const pages = Array.from({ length: 24 }, (_, index) => workspace.addPage("page", long + index * step));
    const blocks = pages.map((page) => workspace.addBlock(page, "text"));
    await sync();
    Object.assign(blocks[0], {
      paragraph: { rich_text: richText("edited") },
      last_edited_time: minuteText(Date.now()),
    });
    workspace.addComment(pages[1], "new comment");
    const found = [];
    for (let left = 3; left > 0; left--) {
      const run = await sync();
      found.push(...texts(run), ...texts(run, "comments"));
      expect(requests("children").length).toBeLessThanOrEqual(10);
    }
    expect(found.sort()).toEqual(["edited", "new comment"]);
  },
);

test.concurrent("a run that is stopped between a page and its last block loses nothing", async (context) => {
  const { notion, workspace, start, saved, sync } = await fixture(context, ["blocks"]);
  populate(workspace, 12);
  const page = workspace.addPage("deep", daysAgo(3.5));
  const toggle = workspace.addBlock(page, "toggle", long, "toggle");
  workspace.addBlock(toggle, "last");
  const child = start();
  notion.server.fault = ({ path }) =>
    path.includes(toggle.id) && child.kill("SIGTERM") ? "hang" : undefined;
  const stopped = await finished(child);
  notion.server.fault = undefined;
  saved.state = latestStates(stopped.states);
  const all = [...stopped.records(), ...(await sync()).records()];
  expect([stopped.exitCode, idsOf(all)]).toEqual([1, idsOf([...workspace.children.values()].flat())]);
});

test.concurrent("429 and 529 wait as told", async (context) => {
  const { notion, workspace, sync } = await fixture(context);
  workspace.addPage("page", long);
  const arrivals: number[] = [];
  notion.server.fault = () => {
    const status = [429, 529][arrivals.push(Date.now()) - 1];
    return (
      status && {
        status,
        headers: { "retry-after": "1" },
        json: { object: "error", status, code: "rate_limited" },
      }
    );
  };
  expect((await sync()).records()).toHaveLength(1);
  expect(Math.min(arrivals[1] - arrivals[0], arrivals[2] - arrivals[1])).toBeGreaterThanOrEqual(990);
});

test.concurrent("a missing capability names its switch and fails only its stream", async (context) => {
  const { notion, workspace, sync } = await fixture(context, ["users", "comments", "pages"]);
  workspace.addPage("page", long);
  notion.quirks.capabilities = new Set(["content"]);
  const run = await sync();
  expect(run.errors.map(({ message }) => /"(.*)"/.exec(message)?.[1]).sort()).toEqual([
    "Read comments",
    "Read user information",
  ]);
  expect([run.statuses("pages").at(-1), run.exitCode]).toEqual(["COMPLETE", 1]);
});

test.concurrent("check takes Airbyte's oldest config, and warns when nothing is shared", async (context) => {
  const { notion } = await fixture(context);
  const run = await runConnector("source-notion", "check", {
    config: { access_token: TOKEN },
    env: notion.env,
  });
  expect([run.connectionStatus?.status, run.warnings]).toEqual([
    "SUCCEEDED",
    [expect.stringContaining("No page is shared")],
  ]);
});

test.concurrent("an expired OAuth token is renewed and saved, and a stale refresh token names the fix", async (context) => {
  const { notion, sync } = await fixture(context, ["users", "pages"]);
  const credentials = { auth_type: "OAuth2.0", ...notion.oauth };
  notion.oauth.access_token = "expired";
  const run = await sync({ credentials });
  expect(run.configs).toEqual([{ ...notion.config, credentials: { ...credentials, ...notion.oauth } }]);
  expect(run.records("users")[1].bot).toEqual({ owner: { type: "workspace", info: true } });
  expect((await sync({ credentials })).errors).toEqual([
    expect.objectContaining({ message: expect.stringContaining("authorise") }),
  ]);
});

test.concurrent("Airbyte's state goes on without a re-sync, also once rechecking has been round", async (context) => {
  const { workspace, saved, sync } = await fixture(context, ["pages", "blocks", "comments"]);
  for (const [title, at] of [
    ["synced", daysAgo(40)],
    ["at the cursor", daysAgo(30)],
    ["new", daysAgo(20)],
  ] as const) {
    const page = workspace.addPage(title, at);
    workspace.addBlock(page, title);
    workspace.addComment(page, title, at);
  }
  const cursor = { last_edited_time: [...workspace.pages.values()][1].last_edited_time.replace("Z", "000Z") };
  const states = {
    pages: cursor,
    blocks: { state: cursor },
    comments: { states: [{ partition: { id: "x" }, cursor }] },
  };
  saved.state = Object.entries(states).map(([name, stream_state]) => ({
    type: "STREAM",
    stream: { stream_descriptor: { name }, stream_state },
  }));
  const run = await sync({ start_date: "2020-01-01T00:00:00.000Z" });
  expect([titles(run), texts(run), texts(run, "comments")]).toEqual(Array(3).fill(["new", "at the cursor"]));
  expect((await sync({ start_date: "2020-01-01T00:00:00.000Z" })).records()).toEqual([]);
});
