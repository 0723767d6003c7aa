// Each source's real records, from its stand-in to the three commands that read them.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { machine } from "./fixture.ts";
import { CHART, syncSixSources } from "./six-sources.ts";
import { browsing } from "./strangers.ts";

const { folder, run, start } = machine({ TZ: "UTC" });
let files = [];

beforeAll(async () => {
  files = await syncSixSources(folder);
});

async function jsonLines(...args) {
  const { code, stdout, stderr } = await run(...args);
  expect([code, stderr.replace(/^(Indexing|Preparing) .*\n/gm, "")]).toEqual([0, ""]);
  return stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

/** The rows of each query. They share one run, since starting DuckDB costs more than they do. */
async function rowsOf(queries) {
  const lists = queries.map(
    (sql, at) => `(SELECT to_json(list(row))::TEXT FROM (${sql.replace(/;\s*$/, "")}) AS row) AS q${at}`,
  );
  const [answer] = await jsonLines("query", ...files, `SELECT ${lists}`, "--format", "json");
  return Object.values(answer).map((rows) => JSON.parse(rows));
}

describe("query", () => {
  const manual = readFileSync(join(import.meta.dirname, "../../../docs/queries.md"), "utf8");
  const documented = [...manual.matchAll(/```sql\n(.*?)```/gs)].map(([, sql]) => sql);
  let [messages, conversations, people, answers] = [[], [], [], []];

  beforeAll(async () => {
    [messages, conversations, people, ...answers] = await rowsOf([
      "FROM all_messages ORDER BY time, id",
      "FROM all_conversations ORDER BY source, name",
      "FROM all_people ORDER BY source, name",
      ...documented,
    ]);
  });

  /** An entry's conversation, author and words, and then whether it is a reply, is edited or has files. */
  const lineOf = ({ conversation, author, title, text, thread_id, is_edited, files }) => [
    conversation,
    author,
    [title, text].filter(Boolean).join(": "),
    ...(thread_id ? ["reply"] : []),
    ...(is_edited ? ["edited"] : []),
    ...files,
  ];

  test.each(
    Object.entries({
      slack: [
        ["support", "user1", "@user2 Acme wants Q&A in #support"],
        ["support", "user2", "See the answers 🎉", "reply"],
        ["support", "Builds", "Build 7\nIt is green"],
        ["support", "user1", "", "slack.png"],
        ["support", "user1", "Due on Friday", "edited"],
        ["user2", "user1", "In private"],
      ],
      gmail: [
        ["Offer for Acme", "User 1", "Offer for Acme: Ten seats & support", "gmail.png"],
        ["Offer for Acme", "Me", "Re: Offer for Acme: Agreed"],
      ],
      "google-calendar": [
        ["me", "me@example.com", "Planning"],
        ["me", "me@example.com", "Long planning"],
        ["me", "User 1", "Call with Acme: Bring the offer"],
        ["me", "me@example.com", "Planning"],
      ],
      discord: [
        ["lounge", "member-0", "@Member 1 Acme asks @archiver\nStatus\nAll well"],
        ["lounge", "Member 1", "A chart", "discord.png"],
        ["help", "member-0", "How do I export?\nThread: Exports"],
        ["help", "Member 1", "Under Settings", "reply"],
        ["lounge", "member-0", "Due on Friday", "edited"],
      ],
      telegram: [
        ["Partners", "User 2", "created the topic Deals"],
        ["Partners", "User 2", "@Owner, Acme signed", "reply"],
        ["Partners", "User 2", "A chart", "telegram.png"],
        ["Partners", "User 2", "Due on Friday", "edited"],
      ],
      notion: [
        [
          "Workspace",
          "user1",
          "Handbook: Customers\n• Acme belongs to @user1\n☐ Due on Friday",
          "edited",
          "notion.png",
        ],
        ["Workspace", "user1", "Looks good", "reply"],
        ["Deals", "user1", "Ten seats: Stage: Won\nScan: scan.png", "scan.png"],
      ],
    }),
  )("has each entry of %s once, as a person reads it, and none that was deleted", (source, lines) => {
    expect(messages.filter((row) => row.source === source).map(lineOf)).toEqual(lines);
  });

  test("lists each conversation once, and joins people by address", () => {
    expect(conversations.map(({ source, kind, name }) => `${source} ${kind}: ${name}`)).toEqual([
      "discord channel: help",
      "discord channel: lounge",
      "gmail mail thread: Offer for Acme",
      "gmail mail thread: Prizes",
      "google-calendar calendar: me",
      "google-calendar calendar: team",
      "notion notion parent: Deals",
      "notion notion parent: Workspace",
      "slack channel: support",
      "slack chat: user2",
      "telegram chat: Partners",
    ]);
    const sourcesOf = (isWanted) => people.filter(isWanted).map(({ source }) => source);
    expect(sourcesOf(({ email }) => email === "user1@example.com")).toEqual([
      "gmail",
      "google-calendar",
      "notion",
      "slack",
    ]);
    expect(sourcesOf(({ is_bot }) => is_bot)).toEqual(["notion", "slack"]);
  });

  test("answers the questions of docs/queries.md", () => {
    const [weekly, customer, meetings, threads, reactions, deleted, largest, ...unchecked] = answers;
    const ofUser1 = weekly.filter(({ author_email }) => author_email === "user1@example.com");
    // Four in Slack, a mail and a comment. They lie in two weeks if one has just begun.
    expect(ofUser1.reduce((sum, { messages }) => sum + messages, 0)).toBe(6);
    expect(new Set(ofUser1.flatMap(({ services }) => services.split(", ")))).toEqual(
      new Set(["gmail", "notion", "slack"]),
    );
    expect(customer.map(({ source }) => source).sort()).toEqual([
      "discord",
      "gmail",
      "gmail",
      "google-calendar",
      "notion",
      "slack",
      "telegram",
    ]);
    expect(meetings).toMatchObject([
      { title: "Call with Acme", organiser: "User 1", minutes: 60 },
      { title: "Planning" },
    ]);
    expect(threads).toMatchObject(
      ["discord", "notion", "slack", "telegram"].map((source) => ({ source, replies: 1 })),
    );
    expect(reactions).toMatchObject([{ name: "support", total: 1 }]);
    expect(deleted).toMatchObject([{ text: "Regretted" }]);
    expect(largest.map(({ subject }) => subject).sort()).toEqual([
      "Offer for Acme",
      "Offer for Acme",
      "Re: Offer for Acme",
    ]);
    expect(unchecked).toEqual([]);
  });
});

test("search finds a word in every source, each with a link to the original", async () => {
  const hits = await jsonLines("search", "acme", ...files, "--json");
  expect(
    hits.map(({ source, conversation, author, url }) => [source, conversation, author, url]).sort(),
  ).toEqual([
    ["discord", "lounge", "member-0", expect.stringMatching(/^https:..discord.com.channels(\/\d+){3}$/)],
    ["gmail", "Offer for Acme", "Me", expect.stringMatching(/^https:..mail.google.com.*#all.\w{16}$/)],
    ["gmail", "Offer for Acme", "User 1", expect.stringMatching(/^https:..mail.google.com/)],
    ["google-calendar", "me", "User 1", "https://calendar.example.com/event?eid=call"],
    ["notion", "Workspace", "user1", "https://www.notion.so/page"],
    ["slack", "support", "user1", expect.stringMatching(/^https:..slack.com.archives.C0000000001.p\d{16}$/)],
    ["telegram", "Partners", "User 2", "https://t.me/c/1500000000/3"],
  ]);
});

describe("browse", () => {
  let address = "";
  const ask = async (question, asked) =>
    (await fetch(`${address}api/${question}?${new URLSearchParams(asked)}`)).json();
  const wordsOf = ({ blocks }) => blocks.flatMap(({ spans }) => spans.map(({ text }) => text)).join("");

  /** The entry that a search finds, as its conversation or thread shows it. */
  async function found(source, text) {
    const { items } = await ask("search", { text, deleted: "" });
    const { archive, conversation, thread, id } = items.find((hit) => hit.source === source);
    const place = { archive, conversation: conversation.id, entry: id, ...(thread && { thread }) };
    const { entries } = await ask("timeline", place);
    return { ...entries.find((entry) => entry.id === id), place, entries };
  }

  beforeAll(async () => {
    const browse = await browsing({ start }, ...files);
    address = browse.address;
    return browse.stop;
  });

  test.each([
    ...["slack", "gmail", "discord", "telegram"].map((source) => [source, `${source}.png`, ""]),
    ["notion", "notion.png", "Handbook"],
    ["notion", "scan.png", "seats"],
  ])("serves what %s stored as %s", async (source, name, text) => {
    const { files, blocks } = await found(source, `has:file ${text}`);
    const shown = [...files, ...blocks.flatMap((block) => block.files)];
    expect(shown).toMatchObject([{ name }]);
    expect(Buffer.from(await (await fetch(address + shown[0].address)).arrayBuffer())).toEqual(CHART);
  });

  test.each(["slack", "discord", "telegram", "notion"])(
    "has the earlier version of an edit in %s",
    async (source) => {
      const { place } = await found(source, "Friday");
      expect((await ask("versions", place)).map(wordsOf)).toEqual([expect.stringMatching(/Due on Monday$/)]);
    },
  );

  test.each(["slack", "gmail", "discord", "telegram", "notion"])(
    "marks a deleted entry of %s, and keeps its words",
    async (source) => {
      expect((await found(source, "Regretted")).deletedAt).toEqual(expect.any(Number));
    },
  );

  test.each([
    ["slack", "answers", "@user2 Acme wants Q&A in #support"],
    ["discord", "Settings", "How do I export?Thread: Exports"],
    ["telegram", "signed", "created the topic Deals"],
    ["notion", "good", "Customers• Acme belongs to @user1☐ Due on Friday"],
  ])("opens a reply of %s in its thread", async (source, text, opening) => {
    const { entries, id } = await found(source, text);
    expect([wordsOf(entries[0]), entries[0].replies, entries[1].id]).toEqual([opening, 1, id]);
  });

  test("has a mail's markup and inline image, a meeting's details, and what a reply answers", async () => {
    const mail = await found("gmail", "seats");
    expect(await ask("html", mail.place)).toContain('<img src="cid:chart@example.com">');
    expect(mail).toMatchObject({
      files: [{ contentId: "chart@example.com" }],
      people: [{ role: "To", email: "me@example.com" }],
    });
    const meeting = await found("google-calendar", "Acme");
    expect(meeting).toMatchObject({
      meeting: { end: meeting.time + 3_600_000, location: "Room 1" },
      people: [{ role: "Accepted", email: "me@example.com" }],
    });
    expect((await found("discord", "chart")).replyTo).toMatchObject({ author: "member-0" });
  });
});
