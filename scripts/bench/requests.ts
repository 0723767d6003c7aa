// A full sync's requests, beside the fewest that could safely read the same streams.
import * as discordStandIn from "../../connectors/source-discord/test/stand-in/index.ts";
import { startGmail } from "../../connectors/source-gmail/test/stand-in/index.ts";
import { startCalendar } from "../../connectors/source-google-calendar/test/stand-in/index.ts";
import * as notionStandIn from "../../connectors/source-notion/test/stand-in/index.ts";
import * as slackStandIn from "../../connectors/source-slack/test/stand-in/index.ts";
import * as telegramStandIn from "../../connectors/source-telegram/test/stand-in/index.ts";
import { catalogOf, daysAgo, runConnector } from "../../packages/testkit/src/index.ts";
import { expectCount, type Row, whole } from "./measure.ts";

interface Case {
  service: { config: object; env?: Record<string, string>; close(): Promise<void> };
  /** The records that each stream must give. */
  records: Record<string, number>;
  /** Worked out from the service's data and its largest pages, never from a run. */
  fewest: number;
  made(): number;
}

const sum = (numbers: Iterable<number>): number => [...numbers].reduce((total, number) => total + number, 0);
/** An empty list still takes a request. */
const pagesOf = (items: number, largest: number): number => Math.max(1, Math.ceil(items / largest));

const CASES: Record<string, () => Promise<Case>> = {
  async slack() {
    const slack = await slackStandIn.startSlack();
    const channels = slackStandIn.populate(slack.workspace, {
      messages: 30_000,
      channels: 20,
      threaded: 0.01,
    });
    const records = {
      users: 12,
      channels: 20,
      channel_members: 240,
      channel_messages: 30_000,
      threads: sum(channels.map((channel) => channel.everything().length)),
      files: 30,
      user_groups: 1,
    };
    // Each channel's members, history and threads; then users, channels, files and groups.
    const fewest =
      sum(channels.map(({ messages, replies }) => 1 + pagesOf(messages.length, 999) + replies.size)) + 4;
    return { service: slack, records, fewest, made: () => slack.server.requests.length };
  },

  async gmail() {
    const gmail = await startGmail();
    gmail.mailbox.fill(2000);
    // A token, the history's anchor, the list, and each message.
    const fewest = 2 + pagesOf(2000, 500) + 2000;
    return {
      service: gmail,
      records: { messages: 2000, messages_details: 2000 },
      fewest,
      made: () => gmail.server.requests.length,
    };
  },

  async "google-calendar"() {
    const calendar = await startCalendar();
    const calendars = [
      calendar.primary,
      ...["team", "holidays"].map((name) => calendar.addCalendar(`${name}@example.com`)),
    ];
    const sizes = [20_000, 6000, 300];
    for (const [index, each] of calendars.entries()) {
      for (let left = sizes[index] ?? 0; left > 0; left--) each.add({ at: daysAgo(left / 10) });
    }
    // A token, the list of calendars, and their events.
    const fewest = 2 + sum(sizes.map((size) => pagesOf(size, 2500)));
    return {
      service: calendar,
      records: { calendarlist: 3, events: sum(sizes) },
      fewest,
      made: () => calendar.server.requests.length,
    };
  },

  async discord() {
    const discord = await discordStandIn.startDiscord();
    const start = daysAgo(400);
    const channels = Array.from({ length: 10 }, (_, index) => discord.guild.addChannel(`channel-${index}`));
    for (const channel of channels) channel.fill(2050, start);
    const threads = Array.from({ length: 30 }, (_, index) =>
      channels[0]?.addThread(`thread-${index}`, start + index),
    );
    for (const thread of threads) thread?.fill(20, start + 1000);
    for (const [index, thread] of threads.entries()) thread?.archive(daysAgo(100) + index);
    // The bot's intents, id and servers; the server's roles, channels and active threads, and the bot's roles in it.
    const setting = 7;
    // Two listings of archived threads a channel. An empty page proves the end of a channel; a thread's first message, its own.
    const fewest =
      setting + sum(channels.map(({ messages }) => 2 + pagesOf(messages.length, 100) + 1)) + threads.length;
    const messages = sum(discord.guild.conversations.values().map((each) => each.messages.length));
    const records = { channels: 10, threads: 30, messages };
    return { service: discord, records, fewest, made: () => discord.server.requests.length };
  },

  async telegram() {
    const telegram = await telegramStandIn.startTelegram();
    const chats = telegramStandIn.populate(telegram.account, { messages: 20_000 });
    // Only an empty page, or message 1, proves the end of a history.
    const histories = chats.map(
      ({ messages }) => pagesOf(messages.length, 100) + Number(messages[0]?.id !== 1),
    );
    // Introducing the connection, the account, the chats, and the supergroup's link to an earlier group.
    const fewest = 4 + sum(histories);
    const records = { chats: chats.length, messages: sum(chats.map(({ messages }) => messages.length)) };
    return { service: telegram, records, fewest, made: () => telegram.requests.length };
  },

  async notion() {
    const notion = await notionStandIn.startNotion();
    const { children, comments } = notion.workspace;
    notionStandIn.populate(notion.workspace, 1000);
    const records = {
      users: 2,
      databases: 1,
      data_sources: 1,
      pages: 1000,
      blocks: sum(children.values().map((blocks) => blocks.length)),
      comments: comments.size,
    };
    // Users, data sources, their database and the trash; the search and the rows; each parent's blocks; each page's comments.
    const fewest = 4 + pagesOf(1000, 100) + pagesOf(200, 100) + children.size + 1000;
    return { service: notion, records, fewest, made: () => notion.server.requests.length };
  },
};

export async function requestCounts(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [name, start] of Object.entries(CASES)) {
    const { service, records, fewest, made } = await start();
    const run = await runConnector(`source-${name}`, "read", {
      ...service,
      catalog: catalogOf(Object.keys(records)),
    });
    for (const [stream, count] of Object.entries(records))
      expectCount(`${name}'s ${stream}`, run.records(stream).length, count);
    const work = `A full sync of ${name}: requests`;
    rows.push({
      work,
      gapless: whole(made()),
      other: `fewest: ${whole(fewest)}`,
      ratio: made() / fewest,
      bar: { atMost: 1.05 },
    });
    await service.close();
  }
  return rows;
}
