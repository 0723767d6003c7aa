// Six small archives, one of each source and in several formats, with all that the common model can show.
import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { googleScope } from "@gapless/testkit/google";
import { userOf } from "../../../connectors/source-discord/test/stand-in/guild.ts";
import { startDiscord } from "../../../connectors/source-discord/test/stand-in/index.ts";
import { startGmail } from "../../../connectors/source-gmail/test/stand-in/index.ts";
import { startCalendar } from "../../../connectors/source-google-calendar/test/stand-in/index.ts";
import { richText, startNotion } from "../../../connectors/source-notion/test/stand-in/index.ts";
import { barChart } from "../../../connectors/source-slack/test/stand-in/chart.ts";
import { startSlack } from "../../../connectors/source-slack/test/stand-in/index.ts";
import { startTelegram } from "../../../connectors/source-telegram/test/stand-in/index.ts";
import { mediaOf } from "../../../connectors/source-telegram/test/stand-in/media.ts";
import { GAPLESS } from "./fixture.ts";

export const CHART = barChart([3, 5, 4, 9]);
const [MINUTE_MS, WEEK_MS] = [60_000, 604_800_000];
const [ME, USER_1] = ["me@example.com", "user1@example.com"];
const NOW = Math.floor(Date.now() / MINUTE_MS) * MINUTE_MS;
const ago = (minutes) => NOW - minutes * MINUTE_MS;

/** Syncs each source, and most again after a change. Gives the paths of the connection files, named as in `SOURCES`. */
export function syncSixSources(folder: string): Promise<string[]> {
  return Promise.all(
    Object.entries(SOURCES).map(async ([name, fill]) => {
      const { standIn, settings, change } = await fill();
      const file = join(folder, `${name}.yaml`);
      const config = { ...standIn.config, ...settings.config };
      writeFileSync(file, JSON.stringify({ source: name, to: name, ...settings, config }));
      const env = { ...process.env, ...standIn.env };
      const sync = () => promisify(execFile)(process.execPath, [GAPLESS, "sync", file, "--strict"], { env });
      try {
        await sync();
        change?.();
        if (change) await sync();
      } finally {
        await standIn.close();
      }
      return file;
    }),
  );
}

const SOURCES = { slack, gmail, calendar, discord, telegram, notion };

async function slack() {
  const standIn = await startSlack();
  const { workspace } = standIn;
  const [user1, user2] = ["user1", "user2"].map((name) => workspace.addUser(name));
  workspace.users[0].profile.email = "User1@Example.com";
  const channel = workspace.addChannel("support");
  const reactions = [{ name: "eyes", count: 1, users: [user2] }];
  const asked = channel.post(`<@${user2}> *Acme* wants Q&amp;A in <#${channel.id}>`, ago(90), { reactions });
  channel.reply(asked, "See <https://example.com/faq|the answers> :tada:", ago(85));
  const attachments = [{ title: "Build 7", title_link: "https://example.com/7", text: "It is `green`" }];
  channel.post("", ago(80), { user: undefined, bot_id: "B1", bot_profile: { name: "Builds" }, attachments });
  workspace.share(workspace.addFile("slack.png", ago(75), CHART), channel, ago(75));
  const [edited, deleted] = ["Due on Monday", "Regretted"].map((text, at) =>
    channel.post(text, ago(70 - at)),
  );
  workspace.addChannel(user2, { kind: "im" }).post("In private", ago(60), { user: user1 });
  return {
    standIn,
    settings: {
      config: { track_changes: true, include_direct_messages: true },
      files: true,
      format: "parquet",
    },
    change() {
      channel.edit(edited, "Due on Friday");
      channel.delete(deleted);
    },
  };
}

async function gmail() {
  const standIn = await startGmail();
  const [mine, theirs] = [standIn.mailbox, standIn.addMailbox(USER_1)];
  const offer = {
    at: ago(90),
    from: "User 1 <User1@Example.com>",
    to: ME,
    subject: "Offer for Acme",
    headers: { "Message-ID": "<offer@example.com>" },
    html: '<p>Ten seats &amp; <b>support</b></p><img src="cid:chart@example.com">',
    files: [{ filename: "gmail.png", mimeType: "image/png", bytes: CHART }],
  };
  const copies = [mine.add(offer), theirs.add({ ...offer, labelIds: ["SENT"] })];
  for (const { payload } of copies)
    payload.parts[1].headers.push({ name: "Content-ID", value: "<chart@example.com>" });
  const headers = { "Message-ID": "<answer@example.com>", References: "<offer@example.com>" };
  const answer = { from: `Me <${ME}>`, to: USER_1, subject: "Re: Offer for Acme", text: "Agreed", headers };
  mine.add({ ...answer, at: ago(80), threadId: copies[0].threadId });
  const deleted = mine.add({ at: ago(70), subject: "Prizes", text: "Regretted" });
  const service_account_info = standIn.accounts.createServiceAccount([googleScope("gmail.readonly")]);
  const credentials = { auth_type: "Service", service_account_info, users: [ME, USER_1] };
  return {
    standIn,
    settings: { config: { credentials }, files: true },
    change: () => mine.delete(deleted.id),
  };
}

async function calendar() {
  const standIn = await startCalendar();
  const [mine, team] = [standIn.primary, standIn.addCalendar("team@example.com")];
  const organizer = { email: "User1@Example.com", displayName: "User 1" };
  const attendees = [{ email: ME, responseStatus: "accepted" }];
  const description = '<p>Bring the <a href="https://example.com/offer">offer</a></p>';
  for (const each of [mine, team])
    each.add({
      id: "call",
      at: NOW,
      summary: "Call with Acme",
      organizer,
      attendees,
      description,
      location: "Room 1",
    });
  const first = NOW - 2 * WEEK_MS;
  mine.add({ id: "weekly", at: first, summary: "Planning", recurrence: ["RRULE:FREQ=WEEKLY;COUNT=3"] });
  mine.addException("weekly", new Date(first + WEEK_MS).toISOString(), { summary: "Long planning" });
  mine.delete(mine.add({ at: ago(70), summary: "Regretted" }).id);
  return {
    standIn,
    settings: {
      source: "google-calendar",
      streams: ["calendars", "events", "event_occurrences"],
      format: "avro",
    },
  };
}

async function discord() {
  const standIn = await startDiscord();
  const { guild, account } = standIn;
  const channel = guild.addChannel("lounge");
  const member = { ...userOf("member-1"), global_name: "Member 1" };
  const asked = channel.post(`<@${member.id}> **Acme** asks <@&${guild.botRole.id}>`, ago(90), {
    mentions: [member],
    embeds: [{ title: "Status", description: "All *well*" }],
  });
  channel.post("A chart", ago(85), {
    type: 19,
    author: member,
    message_reference: { message_id: asked.id },
    attachments: [account.cdn.upload("discord.png", CHART, ago(86))],
  });
  const post = guild.addChannel("help", "forum").addThread("Exports", ago(80));
  post.messages[0].content = "How do I export?";
  post.post("Under Settings", ago(75), { author: member });
  const [edited, deleted] = ["Due on Monday", "Regretted"].map((text, at) =>
    channel.post(text, ago(70 - at)),
  );
  return {
    standIn,
    settings: { config: { track_changes: true }, files: true, format: "csv" },
    change() {
      channel.edit(edited, "Due on Friday");
      channel.delete(deleted);
    },
  };
}

async function telegram() {
  const standIn = await startTelegram();
  const { account } = standIn;
  const from = account.addUser("User 2");
  const chat = account.addChat("supergroup", "Partners", { members: [from] });
  const topic = chat.addTopic("Deals", ago(90));
  const entities = [
    { _: "messageEntityMentionName", offset: 0, length: 3, userId: account.me.id },
    { _: "messageEntityBold", offset: 5, length: 4 },
  ];
  const replyTo = { _: "messageReplyHeader", forumTopic: true, replyToMsgId: topic };
  chat.post("You, Acme signed", ago(85), { fields: { entities, replyTo } });
  const file = account.addFile("telegram.png", CHART);
  chat.post("A chart", ago(80), { holds: () => ({ media: mediaOf(account, file) }) });
  const [edited, deleted] = ["Due on Monday", "Regretted"].map((text, at) => chat.post(text, ago(70 - at)));
  return {
    standIn,
    settings: { files: true, format: "avro" },
    change() {
      chat.edit(edited.id, "Due on Friday");
      chat.delete(deleted.id);
    },
  };
}

async function notion() {
  const standIn = await startNotion();
  const { workspace, bucket } = standIn;
  const page = workspace.addPage("Handbook", ago(90));
  workspace.addBlock(page, "Customers", ago(90), "heading_1");
  const item = workspace.addBlock(page, "Acme belongs to ", ago(90), "bulleted_list_item");
  const mention = { type: "user", user: { object: "user", id: workspace.users[0].id } };
  item.bulleted_list_item.rich_text.push({ type: "mention", mention, plain_text: "@Anonymous" });
  const edited = workspace.addBlock(item, "Due on Monday", ago(90), "to_do");
  workspace.addFileBlock(page, "image", bucket.upload("notion.png", CHART), ago(90));
  workspace.addComment(page, "Looks good", ago(85));
  const properties = {
    Stage: { id: "s", type: "select", select: { name: "Won" } },
    Scan: { id: "f", type: "files", files: [{ name: "scan.png", ...bucket.upload("scan.png", CHART) }] },
  };
  workspace.addRow(workspace.addDataSource("Deals", ago(80)), "Ten seats", ago(80), { properties });
  const deleted = workspace.addPage("Regretted", ago(70));
  return {
    standIn,
    settings: {
      streams: ["users", "data_sources", "pages", "blocks", "comments"],
      files: true,
      format: "parquet",
    },
    change() {
      edited.to_do.rich_text = richText("Due on Friday");
      workspace.edit(page, "Handbook");
      workspace.trash(deleted);
    },
  };
}
