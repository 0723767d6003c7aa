// Accounts, and what happened to them around the syncs that left each fixture. Whatever comes before the
// last sync has a fixed date, so the same account can be built again on any later day.
import { restartIds } from "../../connectors/source-discord/test/stand-in/ids.ts";
import { startDiscord } from "../../connectors/source-discord/test/stand-in/index.ts";
import { startGmail } from "../../connectors/source-gmail/test/stand-in/index.ts";
import { startCalendar } from "../../connectors/source-google-calendar/test/stand-in/index.ts";
import { startNotion } from "../../connectors/source-notion/test/stand-in/index.ts";
import { startSlack } from "../../connectors/source-slack/test/stand-in/index.ts";
import { startTelegram } from "../../connectors/source-telegram/test/stand-in/index.ts";
import type { History } from "./history.ts";

const HOUR = 3_600_000;
const day = (number: number): number => Date.UTC(2025, 0, number);
const times = <T>(count: number, make: (index: number) => T): T[] =>
  Array.from({ length: count }, (_, index) => make(index));

const slackMessage = ({ channel_id, ts, text }) => `${channel_id.slice(-2)} ${ts} ${text}`;

export const HISTORIES: Record<string, () => Promise<History>> = {
  async slack() {
    const slack = await startSlack();
    return {
      connector: "source-slack",
      service: slack,
      streams: ["channel_messages", "threads", "files"],
      config: { start_date: "2025-01-02" },
      identify: (record) => (record.ts ? slackMessage(record) : record.id),
      // The release closed its ranges over files that it could not see.
      mayRepeat: (key) => key.startsWith("F"),
      async play(sync) {
        const channels = ["locked", "general", "support"].map((name) => slack.workspace.addChannel(name));
        const [locked, general, support] = channels;
        const post = (from: number) =>
          channels.map((channel) => times(12, (hour) => channel.post("old", from + hour * HOUR)));
        post(day(1));
        const [, parents] = post(day(3));
        for (const parent of parents.slice(-3)) general.reply(parent, "reply", day(4));
        times(30, (index) => slack.workspace.addFile(`${index}.pdf`, day(3) + (index >> 2) * HOUR));
        locked.refusal = "access_denied";
        await sync({ config: { max_records_per_sync: 9 } });
        post(day(6));
        await sync({ config: { max_records_per_sync: 9 } });
        await sync({ config: { max_minutes_per_sync: 0.000001 } });
        locked.refusal = undefined;
        general.edit(parents[11], "edited");
        support.post("new", day(9));
      },
    };
  },

  async "slack-imported"() {
    const slack = await startSlack();
    const cursor = (day(1) + 9.5 * HOUR) / 1000;
    return {
      connector: "source-slack",
      service: slack,
      streams: ["channel_messages"],
      imported: { state: { float_ts: cursor }, holds: ({ ts }) => Number(ts) < cursor },
      identify: slackMessage,
      async play(sync) {
        const general = slack.workspace.addChannel("general");
        times(30, (hour) => general.post("old", day(1) + hour * HOUR));
        await sync({ config: { max_records_per_sync: 8 } });
      },
    };
  },

  async "slack-full-refresh"() {
    const slack = await startSlack();
    return {
      connector: "source-slack",
      service: slack,
      streams: ["channel_messages"],
      syncMode: "full_refresh",
      identify: slackMessage,
      async play(sync) {
        const general = slack.workspace.addChannel("general");
        times(40, (hour) => general.post("old", day(1) + hour * HOUR));
        slack.quirks.messagesPerPage = 10;
        slack.server.fault = () => (slack.calls("conversations.history").length > 2 ? 500 : undefined);
        await sync({ fails: true });
        slack.server.fault = undefined;
      },
    };
  },

  async gmail() {
    const gmail = await startGmail();
    return {
      connector: "source-gmail",
      service: gmail,
      streams: ["messages", "messages_details", "threads_details"],
      config: { label_ids: ["INBOX"] },
      identify: ({ id, _ab_cdc_deleted_at }) => (_ab_cdc_deleted_at ? `${id} deleted` : id),
      async play(sync) {
        const { mailbox } = gmail;
        const [newest] = mailbox.fill(6, { at: day(9) });
        // A window cannot be narrower than a second, so a batch ends inside this one.
        mailbox.fill(20, { at: day(5), everyMs: 0 });
        mailbox.fill(10, { at: day(3) });
        mailbox.add({ at: day(4), labelIds: ["SENT"] });
        await sync({ config: { max_records_per_sync: 8 } });
        mailbox.add({ at: day(10) });
        await sync({ config: { max_records_per_sync: 8 } });
        mailbox.add({ at: day(11) });
        mailbox.delete(newest.id);
      },
    };
  },

  async "google-calendar"() {
    const google = await startCalendar();
    return {
      connector: "source-google-calendar",
      service: google,
      streams: ["events"],
      config: { start_date: "2025-01-02" },
      identify: ({ id, summary, status }) => `${id} ${summary ?? status}`,
      async play(sync) {
        const { primary } = google;
        const events = times(12, (index) => primary.add({ at: day(3 + index) }));
        await sync({});
        const team = google.addCalendar("team@group.calendar.google.com");
        times(25, (index) => team.add({ at: day(3 + index) }));
        await sync({ config: { max_records_per_sync: 10 } });
        primary.edit(events[0].id, { summary: "Moved" });
        primary.delete(events[1].id);
      },
    };
  },

  async discord() {
    restartIds();
    const discord = await startDiscord();
    return {
      connector: "source-discord",
      service: discord,
      streams: ["messages", "audit_log"],
      identify: ({ id, content = "" }) => `${id} ${content}`,
      async play(sync) {
        const { guild } = discord;
        const [general, forum] = [guild.addChannel("general"), guild.addChannel("help", "forum")];
        const [first] = general.fill(10, day(1));
        const threads = times(4, (index) => {
          const thread = forum.addThread(`post${index}`, day(2) + index * HOUR);
          thread.fill(2, day(2) + index * HOUR + 1000);
          return thread.archive(day(3) + index * HOUR);
        });
        times(5, (hour) => guild.audit("Change", day(1) + hour * HOUR));
        await sync({});
        general.fill(20, day(5));
        times(15, (hour) => guild.audit("Change", day(5) + hour * HOUR));
        await sync({ config: { max_records_per_sync: 8 } });
        threads[1].post("woken", day(7));
        general.edit(first, "edited");
      },
    };
  },

  async telegram() {
    const telegram = await startTelegram();
    return {
      connector: "source-telegram",
      service: telegram,
      streams: ["messages"],
      identify: ({ chat_id, id, text, _ab_cdc_deleted_at }) =>
        `${chat_id} ${id} ${_ab_cdc_deleted_at ? "deleted" : text}`,
      async play(sync) {
        const kinds = ["channel", "supergroup", "private"] as const;
        const chats = kinds.map((kind) => telegram.account.addChat(kind, kind));
        const post = (from: number) =>
          chats.map((chat) => times(10, (hour) => chat.post("old", from + hour * HOUR)));
        const [[first, second]] = post(day(1));
        await sync({});
        post(day(3));
        await sync({ config: { max_records_per_sync: 14 } });
        chats[0].edit(first.id, "edited");
        chats[0].delete(second.id);
        chats[2].post("new", day(5));
      },
    };
  },

  async notion() {
    const notion = await startNotion();
    const rows = new Set<string>();
    return {
      connector: "source-notion",
      service: notion,
      streams: ["pages", "blocks", "comments", "data_sources"],
      identify: ({ id, page_id = id }) => `${rows.has(page_id) ? "row" : "other"} ${id.slice(-3)}`,
      mayRepeat: (key) => !key.startsWith("row"),
      async play(sync) {
        const { workspace } = notion;
        const tasks = workspace.addDataSource("Tasks", day(1));
        const fill = (page, at: number) => {
          workspace.addBlock(page, "Text");
          workspace.addComment(page, "Agreed", at);
          return page;
        };
        const addRow = (at: number) => rows.add(fill(workspace.addRow(tasks, "Task", at), at).id);
        // More in one minute than a sync rechecks.
        times(20, () => addRow(day(1)));
        times(5, (hour) => fill(workspace.addPage("Page", day(2)), day(2) + hour * HOUR));
        workspace.trash(workspace.addPage("Draft", day(2)));
        await sync({});
        await sync({});
        // The batch ends on the second page of the search.
        times(230, (hour) => workspace.addPage("Page", day(4) + hour * HOUR));
        times(10, (hour) => addRow(day(4) + hour * HOUR));
        await sync({ config: { max_records_per_sync: 140 }, streams: ["pages"] });
        await sync({ config: { max_records_per_sync: 4 }, streams: ["blocks", "comments"] });
        addRow(day(20));
      },
    };
  },

  async "notion-holes"() {
    const notion = await startNotion();
    return {
      connector: "source-notion",
      service: notion,
      streams: ["pages"],
      identify: ({ id, properties }) => `${id.slice(-3)} ${properties[0].value.title[0].plain_text}`,
      mayRepeat: () => true,
      async play(sync) {
        const { workspace } = notion;
        const pages = times(2000, (minute) => workspace.addPage("a", day(1) + minute * 60_000));
        await sync({});
        for (const [minute, page] of pages.entries()) workspace.edit(page, "b", day(10) + minute * 60_000);
        await sync({});
      },
    };
  },
};
