import { daysAgo, runConnector } from "@gapless/testkit";
import { expect, test } from "vitest";
import { fixture, idsOf, messageIds, texts } from "./fixture.ts";
import { BOT, Guild, PERMISSION } from "./stand-in/guild.ts";

const { viewChannel, readHistory, connect, viewAuditLog } = PERMISSION;
const SWITCH = /Message Content Intent is off.*Bot > Privileged Gateway Intents/;

test("without the content intent, check and read name the switch, and no blank is kept", async (context) => {
  const { guild, account, server, config, env, sync } = await fixture(context);
  guild.addChannel("general").fill(150, daysAgo(30));
  account.intents.content = false;
  const { connectionStatus } = await runConnector("source-discord", "check", { config, env });
  expect(connectionStatus).toEqual({ status: "FAILED", message: expect.stringMatching(SWITCH) });
  const refused = await sync();

  account.intents.content = true;
  server.fault = ({ query }) => {
    if (query.has("before")) account.intents.content = false;
    return undefined;
  };
  const interrupted = await sync();
  for (const run of [refused, interrupted])
    expect(run.errors).toMatchObject([
      { failure_type: "config_error", message: expect.stringMatching(SWITCH) },
    ]);

  server.fault = undefined;
  account.intents.content = true;
  const runs = [refused, interrupted, await sync()];
  expect(idsOf(...runs)).toEqual(messageIds(guild));
  expect(runs.flatMap(texts)).not.toContain("");
});

test("forbidden channels warn by name and cost no request, the rest sync, and a grant brings everything", async (context) => {
  const { guild, sync, asked } = await fixture(context);
  const everyone = guild.id;
  const role = guild.botRole.id;
  const add = (name: string, overwrites: object[], kind?: "voice") => {
    const channel = Object.assign(guild.addChannel(name, kind), { overwrites });
    channel.post(name, daysAgo(30));
    return channel;
  };
  add("granted", [
    { id: everyone, deny: viewChannel },
    { id: role, allow: viewChannel },
  ]);
  const forbidden = [
    add("staff", [
      { id: role, allow: readHistory },
      { id: BOT.id, deny: readHistory },
    ]),
    add("hidden", [{ id: everyone, deny: viewChannel }]),
    add("lounge", [{ id: role, deny: connect }], "voice"),
  ];
  forbidden[0]?.addThread("plans", daysAgo(20)).archive(daysAgo(10));
  const first = await sync();
  expect([texts(first), first.exitCode]).toEqual([["granted"], 0]);
  expect(first.warnings).toEqual([
    expect.stringMatching(/#staff.*lacks Read Message History/),
    expect.stringMatching(/#hidden.*lacks View Channel/),
    expect.stringMatching(/#lounge.*lacks Connect/),
  ]);
  expect(forbidden.flatMap(({ id }) => asked(id))).toEqual([]);
  guild.botRole.permissions |= PERMISSION.administrator;
  expect(idsOf(first, await sync())).toEqual(messageIds(guild));
});

test("history permission that is taken away during a sync closes nothing", async (context) => {
  const { guild, server, sync } = await fixture(context);
  const channels = [200, 50].map((count) => {
    const channel = guild.addChannel(`of-${count}`);
    channel.fill(count, daysAgo(30));
    return channel;
  });
  server.fault = ({ path, query }) => {
    const channel = channels.find(({ id }) => path.includes(id));
    if (channel && query.has("before")) channel.overwrites = [{ id: guild.id, deny: readHistory }];
    return undefined;
  };
  const first = await sync();
  expect(first.warnings.filter((warning) => warning.includes("lacks Read Message History"))).toHaveLength(2);
  server.fault = undefined;
  for (const channel of channels) channel.overwrites = [];
  expect(idsOf(first, await sync())).toEqual(messageIds(guild));
});

test("a channel that is left out of the listing, or answers 403, keeps its state", async (context) => {
  const { guild, account, server, sync } = await fixture(context);
  const [hidden, refusing] = [guild.addChannel("hidden"), guild.addChannel("refusing")];
  for (const channel of [hidden, refusing]) channel.fill(3, daysAgo(30));
  await sync();
  for (const channel of [hidden, refusing]) channel.post(channel.name);
  account.omitsHiddenChannels = true;
  hidden.overwrites = [{ id: guild.id, deny: viewChannel }];
  const denial = { status: 403, json: { code: 50001, message: "Missing Access" } };
  server.failNext([denial], ({ path }) => path.endsWith(`${refusing.id}/messages`));
  const run = await sync();
  expect([run.warnings, run.exitCode]).toEqual([
    [expect.stringMatching(/No longer read.*#hidden/), expect.stringMatching(/#refusing.*Missing Access/)],
    0,
  ]);
  hidden.overwrites = [];
  expect(texts(await sync()).sort()).toEqual(["hidden", "refusing"]);
});

test("members without their intent fail alone, and the audit log without its permission warns", async (context) => {
  const { guild, account, sync } = await fixture(context, ["members", "audit_log", "roles"]);
  account.intents.members = false;
  guild.botRole.permissions &= ~viewAuditLog;
  const run = await sync();
  expect(run.errors).toMatchObject([{ message: expect.stringMatching(/Server Members Intent is off/) }]);
  expect([run.warnings, run.records("roles").length]).toEqual([[expect.stringMatching(/View Audit Log/)], 2]);
});

test("the config selects servers, categories and single threads, as a person would type them", async (context) => {
  const { guild, account, config, sync } = await fixture(context);
  const other = new Guild("Other");
  account.guilds.push(other);
  other.addChannel("elsewhere").post("elsewhere");
  const category = guild.addChannel("Talk", "category");
  Object.assign(guild.addChannel("inside"), { category }).post("inside");
  const forum = guild.addChannel("help", "forum");
  forum.addThread("unwanted");
  const wanted = forum.addThread("wanted").archive();
  const run = await sync({
    bot_token: undefined,
    token: `Bot ${config.bot_token}`,
    guild_ids: guild.id,
    channel_ids: `${category.id}, ${wanted.id}, 123`,
  });
  expect(texts(run).sort()).toEqual(["inside", "wanted"]);
  expect(run.warnings).toEqual([expect.stringMatching(/123 of channel_ids/)]);
  expect((await sync({ guild_ids: ["Workshop"] })).errors[0]?.message).toMatch(/must be an id/);
});

test("a server and a channel can be given by the link that Discord copies", async (context) => {
  const { guild, sync } = await fixture(context);
  const [general, other] = [guild.addChannel("general"), guild.addChannel("other")];
  for (const channel of [general, other]) channel.post(channel.name, daysAgo(9));
  const link = `https://discord.com/channels/${guild.id}/${general.id}`;
  expect(texts(await sync({ guild_ids: [link], channel_ids: [link] }))).toEqual(["general"]);
});
