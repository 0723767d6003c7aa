import { expect, test } from "vitest";
import { daysAgo, fixture } from "./fixture.ts";
import { USER_TOKEN } from "./stand-in/index.ts";

const names = (run) =>
  run
    .records("files")
    .map(({ name }) => name)
    .sort();
const asUser = { credentials: { option_title: "API Token Credentials", api_token: USER_TOKEN } };
const NO_RECHECKS = { recheck_pages_per_sync: 0, lookback_window: 0 };

function twoChannels(workspace) {
  const general = workspace.addChannel("general");
  const design = workspace.addChannel("design", { isMember: false });
  workspace.share(workspace.addFile("newer", daysAgo(10)), general, daysAgo(10));
  workspace.share(workspace.addFile("older", daysAgo(20)), design, daysAgo(20));
  return { general, design };
}

test.concurrent("a late invitation brings the channel's older files, and no other again", async (context) => {
  const { slack, workspace, sync } = await fixture(context, ["files"]);
  const { design } = twoChannels(workspace);
  expect(names(await sync(NO_RECHECKS))).toEqual(["newer"]);
  design.isMember = true;
  expect(names(await sync(NO_RECHECKS))).toEqual(["older"]);
  expect(names(await sync(NO_RECHECKS))).toEqual([]);
  expect(slack.calls("files.list")).toHaveLength(1);
});

test.concurrent("the files of a newly readable channel all arrive, in however many batches", async (context) => {
  const { slack, workspace, sync } = await fixture(context, ["files"]);
  const { general, design } = twoChannels(workspace);
  for (let index = 0; index < 60; index++)
    workspace.share(
      workspace.addFile(`f${index}`, daysAgo(100 + index)),
      index % 3 ? general : design,
      daysAgo(100 + index),
    );
  slack.quirks.itemsPerPage = 12;
  expect(names(await sync())).toHaveLength(41);
  design.isMember = true;
  const later: unknown[] = [];
  for (let syncs = 0; syncs < 4; syncs++)
    later.push(...names(await sync({ ...NO_RECHECKS, max_records_per_sync: 6 })));
  expect([later.length, new Set(later).size]).toEqual([21, 21]);
});

test.concurrent.for([[["channel_messages", "files"]], [["files"]]])(
  "joining brings a channel's files within two syncs of %j",
  async ([streams], context) => {
    const { workspace, sync } = await fixture(context, streams);
    twoChannels(workspace);
    const config = { ...NO_RECHECKS, join_channels: true };
    expect([...names(await sync(config)), ...names(await sync(config))].sort()).toEqual(["newer", "older"]);
  },
);

test.concurrent.for([
  [["channel_messages", "files"], NO_RECHECKS],
  [["files"], {}],
] as const)(
  "an old file comes in the sync that follows its sharing, with %j and %j",
  async ([streams, config], context) => {
    const { slack, workspace, sync } = await fixture(context, [...streams]);
    const { general } = twoChannels(workspace);
    await sync(config);
    workspace.share(workspace.files[1], general);
    expect(names(await sync(config))).toEqual(["older"]);
    expect(names(await sync(config))).toEqual([]);
    expect(names(await sync(NO_RECHECKS))).toEqual([]);
    expect(slack.calls("files.list")).toHaveLength(1);
  },
);

test.concurrent("an upgraded plan brings the files that it withheld", async (context) => {
  const { slack, workspace, sync } = await fixture(context, ["files"]);
  workspace.addFile("old", daysAgo(200));
  workspace.addFile("new", daysAgo(5));
  slack.quirks.visibleFrom = daysAgo(90);
  expect(names(await sync())).toEqual(["new"]);
  slack.quirks.visibleFrom = undefined;
  expect(names(await sync())).toEqual(["old"]);
});

test.concurrent("files keeps to the selection, and follows it when it widens", async (context) => {
  const { workspace, sync } = await fixture(context, ["files"]);
  for (const [name, kind] of [
    ["general", "public_channel"],
    ["random", "public_channel"],
    ["board", "private_channel"],
    ["U7", "im"],
  ]) {
    const snippet = Object.assign(workspace.addFile(name, daysAgo(9)), { preview: `text of ${name}` });
    workspace.share(snippet, workspace.addChannel(name, { kind }), daysAgo(9));
  }
  const config = { ...asUser, ...NO_RECHECKS };
  expect(names(await sync({ ...config, channel_filter: ["general"] }))).toEqual(["general"]);
  expect(names(await sync(config))).toEqual(["random"]);
  expect(
    names(await sync({ ...config, include_private_channels: true, include_direct_messages: true })),
  ).toEqual(["U7", "board"]);
});

test.concurrent.for(["tombstone", "hidden_by_limit"])(
  "a stub with mode %s does not replace a file's details",
  async (mode, context) => {
    const { workspace, sync } = await fixture(context, ["files"]);
    const file = workspace.addFile("plan", daysAgo(9));
    await sync();
    file.mode = mode;
    workspace.addFile("next", daysAgo(0.1));
    const run = await sync();
    expect([names(run), run.warnings.length]).toEqual([["next"], Number(mode === "hidden_by_limit")]);
  },
);

test.concurrent("a count or a size that comes as text is emitted as an integer", async (context) => {
  const { workspace, sync } = await fixture(context, ["user_groups", "files"]);
  workspace.userGroups.push({ id: "S1", user_count: "2" }, { id: "S2", user_count: 3 });
  Object.assign(workspace.addFile("photo", daysAgo(9)), { thumb_360_w: "360", thumb_360_h: "" });
  const run = await sync();
  expect(run.records("user_groups").map(({ user_count }) => user_count)).toEqual([2, 3]);
  expect(run.records("files")).toMatchObject([{ thumb_360_w: 360, thumb_360_h: null }]);
});

test.concurrent("without the number of pages, the list of files ends at an empty one", async (context) => {
  const { slack, workspace, sync } = await fixture(context, ["files"]);
  const file = workspace.addFile("only", daysAgo(9));
  slack.server.fault = ({ path, body }) => {
    const page = Number(new URLSearchParams(String(body)).get("page"));
    const json = { ok: true, files: page === 1 ? [file] : [], paging: { page, total: 1 } };
    return path.endsWith("files.list") ? { json } : undefined;
  };
  const run = await sync();
  expect([names(run), run.warnings, run.exitCode]).toEqual([["only"], [], 0]);
});
