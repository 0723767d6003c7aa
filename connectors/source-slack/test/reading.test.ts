import { describe, expect, test } from "vitest";
import { mapping } from "../src/reading/streams.ts";
import { mrkdwn } from "../src/reading/text.ts";

const { streams } = mapping;
const read = (fields) =>
  streams.threads({ channel_id: "C1", ts: "1358546515.000008", user: "U1", ...fields });
const style = (text, ...styles) => ({ text, styles });

describe("mrkdwn", () => {
  test.each([
    ["Hello &amp; &lt;world&gt; &amp;lt;", "Hello & <world> &lt;"],
    [
      "*bold* _italic_ ~strike~",
      [style("bold", "bold"), " ", style("italic", "italic"), " ", style("strike", "strike")],
    ],
    ["*_both_*", [style("both", "bold", "italic")]],
    ["snake_case_name, 2 * 3 * 4 and *two\nlines*", "snake_case_name, 2 * 3 * 4 and *two\nlines*"],
    ["`a *b* &lt; :tada:`", [style("a *b* < :tada:", "code")]],
    ["```\none\n_two_\n```", [style("one\n_two_", "pre")]],
    ["&gt; quoted\n&gt; still\nnot", [style("quoted\nstill\n", "quote"), "not"]],
    ["<@U012AB3CD>", [{ mention: "person", id: "U012AB3CD" }]],
    ["<#C123ABC456|general>", [{ mention: "conversation", id: "C123ABC456", name: "general" }]],
    ["<#C123ABC456|>", [{ mention: "conversation", id: "C123ABC456" }]],
    ["<!subteam^SAZ94GDB8|@oncall>", [{ mention: "group", id: "SAZ94GDB8", name: "oncall" }]],
    ["<!here|here> <!channel>", "@here @channel"],
    ["<!date^1392734382^{date} at {time}|February 18th, 2014>", "February 18th, 2014"],
    ["<!date^1392734382^{date_num}>", "2014-02-18 14:39 UTC"],
    [
      "<https://example.com/?a=_1_&amp;b|A &amp; B>",
      [{ text: "A & B", link: "https://example.com/?a=_1_&b" }],
    ],
    ["<mailto:user1@example.com>", [{ text: "user1@example.com", link: "mailto:user1@example.com" }]],
    ["10:30:tada: :+1::skin-tone-3: :heart: :our_logo:", "10:30🎉 👍🏼 ❤️ :our_logo:"],
  ])("%j", (source, text) => expect(mrkdwn(source)).toEqual(text));
});

test("a reply that is also sent to the channel has its thread, time, marks and permalink", () => {
  const fields = {
    subtype: "thread_broadcast",
    thread_ts: "1358546000.000100",
    text: "Done",
    edited: { ts: "1358546600.000000" },
    reactions: [{ name: "eyes", count: 2 }],
    files: [{ id: "F1", name: "plan.pdf", size: 3 }],
    blocks: null,
    attachments: null,
  };
  expect(read(fields)).toEqual([
    {
      is: "entry",
      kind: "message",
      id: "C1/1358546515.000008",
      conversation: "C1",
      thread: "C1/1358546000.000100",
      isAlsoInTimeline: true,
      time: 1358546515000,
      sequence: 8,
      author: "U1",
      text: "Done",
      editedAt: 1358546600000,
      reactions: [{ emoji: "👀", count: 2 }],
      files: [{ id: "F1", name: "plan.pdf", size: 3 }],
      url: "https://slack.com/archives/C1/p1358546515000008?thread_ts=1358546000.000100&cid=C1",
    },
  ]);
});

test("an app's blocks are read, and its fallback only where it says more", () => {
  const section = (text) => ({ type: "rich_text_section", elements: [{ type: "text", text }] });
  const blocks = [
    { type: "header", text: { type: "plain_text", text: "Deploy done" } },
    { type: "section", fields: [{ type: "mrkdwn", text: "By <@U2>" }] },
    { type: "context", elements: [{ type: "image" }, { type: "plain_text", text: "*3* hosts" }] },
    {
      type: "rich_text",
      elements: [{ type: "rich_text_list", style: "ordered", elements: ["a", "b"].map(section) }],
    },
  ];
  const shown = [
    style("Deploy done", "heading"),
    "\nBy ",
    { mention: "person", id: "U2" },
    "\n*3* hosts\n1. a\n2. b",
  ];
  const ofBot = (text) => read({ user: null, bot_id: "B1", bot_profile: { name: "Deploys" }, text, blocks });
  expect(ofBot("Deploy done!")).toMatchObject([
    { author: "B1", text: shown },
    { is: "person", id: "B1", detail: 0, name: "Deploys", isBot: true },
  ]);
  expect(ofBot("This content can't be displayed.")[0].text).toEqual(shown);
  expect(ofBot("Version 12")[0].text).toEqual(["Version 12\n", ...shown]);
});

test("an attachment is a card, which has its fallback only if it has nothing else", () => {
  const attachments = [
    {
      fallback: "Ticket",
      title: "A &amp; B",
      title_link: "https://example.com",
      fields: [{ title: "Due", value: "May" }],
    },
    { fallback: "A chart" },
  ];
  expect(read({ attachments })[0].cards).toEqual([
    { title: "A & B", link: "https://example.com", text: [style("Due", "bold"), ": May"] },
    { text: "A chart" },
  ]);
});

test("a stub deletes its message without replacing its words, and a join is a notice", () => {
  const [stub, deletion] = read({ subtype: "tombstone", text: "This message was deleted." });
  expect([stub.detail, stub.text, deletion]).toEqual([0, undefined, { is: "deletion", entry: stub.id }]);
  expect(read({ _ab_cdc_deleted_at: "2024-01-01T00:00:00Z" })).toEqual([deletion]);
  expect(read({ subtype: "channel_join" })[0].kind).toBe("notice");
});

test("direct messages are named after their people", () => {
  expect(streams.channels({ id: "D1", is_im: true, user: "U2" })).toMatchObject([
    { kind: "chat", person: "U2" },
  ]);
  expect(streams.channels({ id: "G1", is_mpim: true, name: "mpdm-user1--user2-1" })[0].name).toBe(
    "user1, user2",
  );
});
