// One account of each service, in which one person and some others write in every way that an erasure must know.
import { googleScope } from "@gapless/testkit/google";
import { AUTHOR, userOf } from "../../../../connectors/source-discord/test/stand-in/guild.ts";
import { startDiscord } from "../../../../connectors/source-discord/test/stand-in/index.ts";
import { startGmail } from "../../../../connectors/source-gmail/test/stand-in/index.ts";
import { startCalendar } from "../../../../connectors/source-google-calendar/test/stand-in/index.ts";
import { richText, startNotion } from "../../../../connectors/source-notion/test/stand-in/index.ts";
import { startSlack } from "../../../../connectors/source-slack/test/stand-in/index.ts";
import { startTelegram } from "../../../../connectors/source-telegram/test/stand-in/index.ts";
import { mediaOf } from "../../../../connectors/source-telegram/test/stand-in/media.ts";

/** Only the person writes this word. It is in the names and the contents of their files too. */
export const THEIRS = "quokka";
/** Others write this in whatever is to or about the person. */
export const ABOUT = "badger";
export const ADDRESS = "leaver@example.com";
const [ME, COLLEAGUE] = ["me@example.com", "colleague@example.com"];
const FILE = [`${THEIRS}.txt`, Buffer.from(`A file of the ${THEIRS}`)] as const;

export interface Round {
  /** Each call gives a later time. */
  at(): number;
  /** Each call gives a new word of someone else's, which must never be lost. */
  word(): string;
}

export interface Account {
  standIn: { config: object; env: Record<string, string>; close(): Promise<void> };
  settings: { source?: string; format: string; files?: boolean; config?: object };
  /** What `--person` is given. */
  person: string;
  /** Their ids, addresses and names. */
  names: string[];
  write(round: Round): void;
  /** The names of the files that were downloaded, and whatever else was asked for that is theirs. */
  fetched: string[];
}

const fileOf = (word: string) => [`${word}.txt`, Buffer.from(word)] as const;
const noting = (fetched: string[]) => async (name: string) => void fetched.push(name);

export const ACCOUNTS = { slack, gmail, calendar, discord, telegram, notion };

async function slack(): Promise<Account> {
  const standIn = await startSlack();
  const { workspace } = standIn;
  const [other, , user] = ["colleague", "second", "leaver"].map((name) => workspace.addUser(name));
  const channel = workspace.addChannel("general", { members: [other, user] });
  const direct = workspace.addChannel(user, { kind: "im" });
  workspace
    .addChannel("mpdm-colleague--leaver--second-1", { kind: "mpim" })
    .post("In a group", Date.now() - 1e7);
  workspace.userGroups.push({ id: "S1", name: "Staff", created_by: user, users: [other, user] });
  const fetched: string[] = [];
  standIn.quirks.beforeDownload = noting(fetched);
  return {
    standIn,
    settings: {
      format: "parquet",
      files: true,
      config: { track_changes: true, include_direct_messages: true },
    },
    person: ADDRESS,
    names: [user, "leaver"],
    fetched,
    write({ at, word }) {
      const asked = channel.post(THEIRS, at(), { user, user_profile: { real_name: "leaver" } });
      channel.reply(asked, word(), at(), { subtype: "thread_broadcast", root: { ...asked } });
      const reactions = [{ name: "eyes", count: 2, users: [other, user] }];
      channel.reply(channel.post(word(), at(), { reactions }), THEIRS, at(), { user });
      channel.post(word(), at(), { attachments: [{ is_share: true, author_id: user, text: THEIRS }] });
      channel.post(`${ABOUT} <@${user}>`, at());
      direct.post(THEIRS, at(), { user });
      direct.post(word(), at());
      const file = Object.assign(workspace.addFile(FILE[0], at(), FILE[1]), { user });
      workspace.share(file, channel, at()).user = user;
      channel.post(word(), at(), { files: [file] });
      const [name, bytes] = fileOf(word());
      workspace.share(Object.assign(workspace.addFile(name, at(), bytes), { user: other }), channel, at());
    },
  };
}

async function gmail(): Promise<Account> {
  const standIn = await startGmail();
  const [mine, theirs] = [standIn.mailbox, standIn.addMailbox(ADDRESS)];
  const service_account_info = standIn.accounts.createServiceAccount([googleScope("gmail.readonly")]);
  const credentials = { auth_type: "Service", service_account_info, users: [ME, ADDRESS] };
  const fetched: string[] = [];
  standIn.attachments.beforeDownload = noting(fetched);
  standIn.server.fault = ({ path, query }) => {
    const isIn = ({ id }) => path.includes(id);
    const isOriginal =
      query.get("format") === "raw" && [...mine.mail.values()].find(isIn)?.content.text === THEIRS;
    if (isOriginal || [...theirs.mail.values()].some(isIn)) fetched.push(THEIRS);
    return undefined;
  };
  const attached = ([filename, bytes]) => [{ filename, mimeType: "application/octet-stream", bytes }];
  return {
    standIn,
    settings: { format: "jsonl", files: true, config: { credentials } },
    person: ADDRESS,
    names: ["leaver"],
    fetched,
    write({ at, word }) {
      const mail = { from: "Leaver <Leaver@Example.com>", to: ME, subject: THEIRS, text: THEIRS };
      const { threadId } = mine.add({
        at: at(),
        from: COLLEAGUE,
        text: word(),
        files: attached(fileOf(word())),
      });
      mine.add({ ...mail, at: at(), threadId, files: attached(FILE) });
      mine.relabel(mine.add({ ...mail, at: at() }).id, { add: ["STARRED"] });
      mine.add({
        at: at(),
        from: ME,
        to: COLLEAGUE,
        cc: ADDRESS,
        text: ABOUT,
        files: attached(fileOf(ABOUT)),
      });
      mine.add({ at: at(), from: COLLEAGUE, text: word() });
      theirs.add({ ...mail, at: at(), labelIds: ["SENT"], files: attached(FILE) });
    },
  };
}

async function calendar(): Promise<Account> {
  const standIn = await startCalendar();
  const mine = standIn.primary;
  const theirs = standIn.addCalendar(ADDRESS, { [ADDRESS]: "owner", [ME]: "owner" });
  mine.roles.set(ADDRESS, "reader");
  const fetched: string[] = [];
  standIn.server.fault = ({ path }) => void (path.includes("leaver") && fetched.push(THEIRS));
  const person = { email: ADDRESS, displayName: "Leaver" };
  return {
    standIn,
    settings: { source: "google-calendar", format: "avro" },
    person: ADDRESS,
    names: ["leaver"],
    fetched,
    write({ at, word }) {
      const recurrence = ["RRULE:FREQ=DAILY;COUNT=2"];
      const attendees = [{ email: COLLEAGUE }, { ...person, comment: THEIRS }];
      mine.add({ at: at(), summary: THEIRS, creator: person, organizer: person, recurrence });
      mine.add({ at: at(), summary: word(), attendees, recurrence });
      mine.add({ at: at(), summary: ABOUT, description: `Ask ${ADDRESS}` });
      mine.add({ at: at(), summary: word() });
      theirs.add({ at: at(), summary: THEIRS });
    },
  };
}

async function discord(): Promise<Account> {
  const standIn = await startDiscord();
  const { guild, account } = standIn;
  const author = userOf("colleague");
  guild.users.push(author);
  guild.emojis.push({ id: "1001", name: "wave" });
  const [channel, forum] = [guild.addChannel("lounge"), guild.addChannel("help", "forum")];
  channel.overwrites.push({ id: AUTHOR.id });
  const fetched: string[] = [];
  account.cdn.beforeDownload = async (name) => fetched.push(name) > 0;
  return {
    standIn,
    settings: { format: "csv", files: true, config: { track_changes: true } },
    // The stand-in's default author also owns its server and all threads.
    person: AUTHOR.id,
    names: [AUTHOR.id, AUTHOR.username],
    fetched,
    write({ at, word }) {
      const attachments = [account.cdn.upload(...FILE, at())];
      const [replied, forwarded] = [0, 1].map(() => channel.post(THEIRS, at(), { attachments }));
      const referenceTo = ({ id }, type) => ({
        type,
        message_id: id,
        channel_id: channel.id,
        guild_id: guild.id,
      });
      channel.post(word(), at(), {
        author,
        type: 19,
        mentions: [AUTHOR],
        message_reference: referenceTo(replied, 0),
        referenced_message: { ...replied, author: AUTHOR },
      });
      const own = channel.post(word(), at(), {
        author,
        attachments: [account.cdn.upload(...fileOf(word()), at())],
      });
      for (const original of [forwarded, own]) {
        const message = { content: original.content, attachments: original.attachments };
        channel.post("", at(), {
          author,
          message_reference: referenceTo(original, 1),
          message_snapshots: [{ message }],
        });
      }
      channel.post(word(), at(), { author, interaction_metadata: { id: "7", type: 2, user: AUTHOR } });
      channel.post(`${ABOUT} <@${AUTHOR.id}>`, at(), { author, mentions: [AUTHOR] });
      forum.addThread(THEIRS, at()).post(word(), at(), { author });
    },
  };
}

async function telegram(): Promise<Account> {
  const standIn = await startTelegram();
  const { account, switches } = standIn;
  const direct = account.addChat("private", "Leaver", { username: "leaver_1" });
  const [, person] = direct.members;
  const from = account.addUser("Colleague");
  account.contacts.push(person, from);
  const chat = account.addChat("supergroup", "Partners", { members: [account.me, from, person] });
  const fetched: string[] = [];
  switches.onDownload = noting(fetched);
  const holding = (file) => () => ({ media: mediaOf(account, file) });
  return {
    standIn,
    settings: { format: "avro", files: true, config: { track_changes: true } },
    person: "@leaver_1",
    names: [String(person.id), "leaver"],
    fetched,
    write({ at, word }) {
      const holds = holding(account.addFile(...FILE));
      const { id, date } = chat.post(THEIRS, at(), { from: person, holds });
      const replyTo = { _: "messageReplyHeader", replyToMsgId: id, quoteText: THEIRS };
      chat.post(word(), at(), { from, fields: { replyTo } });
      const fwdFrom = { _: "messageFwdHeader", fromId: { _: "peerUser", userId: person.id }, date };
      chat.post(THEIRS, at(), { from, holds, fields: { fwdFrom } });
      const card = { phoneNumber: "447700900001", firstName: "Leaver", lastName: "", vcard: "" };
      chat.post(word(), at(), {
        from,
        fields: { media: { _: "messageMediaContact", ...card, userId: person.id } },
      });
      chat.post("", at(), {
        from,
        fields: { action: { _: "messageActionChatAddUser", users: [person.id] } },
      });
      chat.post(word(), at(), { from, holds: holding(account.addFile(...fileOf(word()))) });
      chat.post(`${ABOUT} @leaver_1`, at(), { from, holds: holding(account.addFile(...fileOf(ABOUT))) });
      direct.post(THEIRS, at(), { from: person });
      direct.post(ABOUT, at(), { from: account.me });
    },
  };
}

async function notion(): Promise<Account> {
  const standIn = await startNotion();
  const { workspace, bucket } = standIn;
  const id = "00000000-0000-4000-8000-0000000abcde";
  const person = { object: "user", id, type: "person", name: "Leaver", person: { email: ADDRESS } };
  workspace.users.push(person);
  const by = { created_by: { object: "user", id }, last_edited_by: { object: "user", id } };
  const theirs = (object) => Object.assign(object, by);
  const table = workspace.addDataSource("Tasks", Date.now() - 1e8);
  const fetched: string[] = [];
  bucket.beforeDownload = noting(fetched);
  return {
    standIn,
    settings: { format: "parquet", files: true },
    person: ADDRESS,
    names: [id, "leaver"],
    fetched,
    write({ at, word }) {
      const page = workspace.addPage(THEIRS, at(), { ...by, cover: bucket.upload(...FILE) });
      workspace.addBlock(theirs(workspace.addBlock(page, THEIRS)), word());
      theirs(workspace.addFileBlock(page, "file", bucket.upload(...FILE)));
      workspace.addFileBlock(page, "file", bucket.upload(...fileOf(word())));
      workspace.addComment(page, word(), at());
      const other = workspace.addPage(word(), at(), { last_edited_by: by.last_edited_by });
      workspace.addBlock(other, word());
      const attachments = [{ category: "image", ...bucket.upload(...FILE) }];
      Object.assign(workspace.addComment(other, THEIRS, at()), { created_by: by.created_by, attachments });
      const mention = { type: "mention", mention: { type: "user", user: person }, plain_text: "@Leaver" };
      const mentioning = workspace.addBlock(workspace.addPage("Notes", at()), "");
      mentioning.paragraph = { rich_text: [...richText(ABOUT), mention] };
      const properties = { Owner: { id: "o", type: "people", people: [workspace.users[0], person] } };
      workspace.addRow(table, word(), at(), { properties });
    },
  };
}
