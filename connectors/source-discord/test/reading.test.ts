import { describe, expect, test } from "vitest";
import { mapping } from "../src/reading/streams.ts";
import { markdown } from "../src/reading/text.ts";

const { streams } = mapping;
const ID = "175928847299117063";
const author = { id: "8", username: "member-1", global_name: "Member 1" };
const read = (fields) =>
  streams.messages({
    id: ID,
    channel_id: "2",
    guild_id: "1",
    author,
    timestamp: "2016-04-30T11:18:25.796000+00:00",
    ...fields,
  });
const style = (text, ...styles) => ({ text, styles });

describe("Markdown", () => {
  test.each([
    ["***both*** ~~gone~~", [style("both", "bold", "italic"), " ", style("gone", "strike")]],
    ["**a *b***", [style("a ", "bold"), style("b", "bold", "italic")]],
    ["__under__ ||secret|| snake_case_name \\*stars\\* 2 * 3", "under secret snake_case_name *stars* 2 * 3"],
    ["```js\nlet a = b ** c ** d;\n```", [style("let a = b ** c ** d;", "pre")]],
    ["``a ` b``", [style("a ` b", "code")]],
    ["# Title\n- item\n-# small", [style("Title\n", "heading"), "• item\nsmall"]],
    [">>> one\ntwo", [style("one\ntwo", "quote")]],
    ["<@80351110224678912>", [{ mention: "person", id: "80351110224678912" }]],
    [
      "<@!1><@&2><#3>",
      [
        { mention: "person", id: "1" },
        { mention: "group", id: "2" },
        { mention: "conversation", id: "3" },
      ],
    ],
    ["<:mmLol:216154654256398347> <a:b1nzy:392938283556143104>", ":mmLol: :b1nzy:"],
    ["</airhorn:816437322781949972> <t:1618953630:d>", "/airhorn 2021-04-20 21:20 UTC"],
    [
      "[the **plan**](<https://example.com/a_(b)>)",
      [
        { text: "the ", link: "https://example.com/a_(b)" },
        { ...style("plan", "bold"), link: "https://example.com/a_(b)" },
      ],
    ],
    [
      "https://example.com/_a_/b.",
      [{ text: "https://example.com/_a_/b", link: "https://example.com/_a_/b" }, "."],
    ],
  ])("%j", (source, text) => expect(markdown(source)).toEqual(text));
});

test("a reply names what it answers, and a thread the channel that it lies in", () => {
  const reply = {
    type: 19,
    message_reference: { message_id: "5" },
    mentions: [{ id: "9", username: "member-2" }],
  };
  expect(read(reply)).toMatchObject([
    {
      conversation: "2",
      replyTo: "5",
      time: 1462015105796,
      url: `https://discord.com/channels/1/2/${ID}`,
    },
    { is: "person", id: "8", name: "Member 1", handle: "member-1", detail: 0 },
    { is: "person", id: "9", name: "member-2" },
  ]);
  expect(mapping.streams.threads({ id: "2", parent_id: "7" })[0]).toMatchObject({ id: "2", threadOf: "7" });
});

test("forwards, embeds, components, polls and stickers are cards", () => {
  const [{ cards, files }] = read({
    message_snapshots: [
      { message: { content: "Old news", attachments: [{ id: "4", filename: "a.png", size: 2 }] } },
    ],
    embeds: [
      { title: "Build", url: "https://example.com", fields: [{ name: "State", value: "green" }] },
      { type: "image" },
    ],
    components: [{ type: 17, components: [{ type: 10, content: "Laid out" }] }],
    poll: {
      question: { text: "Lunch?" },
      answers: [1, 2].map((answer_id) => ({ answer_id, poll_media: { text: `Place ${answer_id}` } })),
      results: { answer_counts: [{ id: 2, count: 3 }] },
    },
    sticker_items: [{ name: "Wave" }],
  });
  expect(cards).toEqual([
    { title: "Forwarded", text: "Old news" },
    { title: "Build", link: "https://example.com", text: [style("State", "bold"), ": green"] },
    { text: "Laid out" },
    { title: "Poll: Lunch?", text: "• Place 1\n• Place 2 (3)" },
    { title: "Sticker: Wave" },
  ]);
  expect(files).toEqual([{ id: "4", name: "a.png", size: 2 }]);
});

test("a system message is a notice, a thread's pointer to its start is nothing, and a webhook has its own name", () => {
  expect(read({ type: 18, content: "Plans" })[0]).toMatchObject({
    kind: "notice",
    text: "started a thread: Plans",
  });
  expect(read({ type: 21 })).toEqual([]);
  expect(read({ webhook_id: "8" })[0].authorName).toBe("member-1");
});

test("a private thread, which no message starts, gets an entry that carries its name", () => {
  const thread_metadata = { create_timestamp: "2024-01-02T00:00:00+00:00" };
  expect(
    streams.threads({ id: "2", type: 12, parent_id: "7", name: "Plans", thread_metadata }),
  ).toMatchObject([
    { is: "conversation", id: "2", name: "Plans" },
    { is: "piece", entry: "2", text: [{ text: "Thread: Plans" }] },
    { is: "entry", id: "2", conversation: "7", time: Date.UTC(2024, 0, 2) },
  ]);
});
