import { daysAgo } from "@gapless/testkit";
import { expect, test } from "vitest";
import { messageRecord } from "../src/records/message.ts";
import { fixture } from "./fixture.ts";

const plain = (text: string) => ({ _: "textPlain", text });
const caption = (text: string) => ({ _: "pageCaption", text: plain(text), credit: { _: "textEmpty" } });
const rich = (blocks: object[], part = false) => ({ _: "richMessage", part, blocks });

/** Syncs one message for each set of fields, and gives their records in that order. */
async function synced(context, ...messages: object[]) {
  const { account, sync } = await fixture(context);
  const chat = account.addChat("private", "Helper");
  for (const message of messages) chat.post("", daysAgo(9), message);
  return (await sync()).records().reverse();
}

test("a message whose markdown cannot be made keeps its other fields, with a warning", () => {
  const lacking: string[] = [];
  const richText = {
    plainTextOf: () => "Hello",
    hasUnsupportedBlock: () => false,
    markdownOf() {
      throw new Error("unknown block");
    },
  };
  const chat = { id: "7", name: "Helper", peer: { space: "user", id: "7" } };
  const message = {
    className: "Message",
    id: 3,
    date: 1_700_000_000,
    message: "",
    richMessage: { blocks: [] },
  };
  const record = messageRecord(
    { message, entities: new Map() },
    { chat, myId: "1", richText, onLacking: (what) => lacking.push(what) },
  );
  expect(record).toMatchObject({ id: 3, text: "Hello", markdown: undefined });
  expect(lacking).toEqual(["message 3 in Helper (markdown: unknown block)"]);
});

test("a poll's counts can be tied to its answers, and a reopened topic says so", async (context) => {
  const text = (text: string) => ({ _: "textWithEntities", text, entities: [] });
  const [yes, no] = [Buffer.from("0"), Buffer.of(255)];
  const answers = [
    { _: "pollAnswer", text: text("Yes"), option: yes },
    { _: "pollAnswer", text: text("No"), option: no },
  ];
  const results = [
    { _: "pollAnswerVoters", option: no, voters: 2, recentVoters: [] },
    { _: "pollAnswerVoters", option: yes, voters: 7, recentVoters: [] },
  ];
  const photo = { _: "photo", id: 5, fileReference: Buffer.from("reference"), sizes: [] };
  const media = {
    _: "messageMediaPoll",
    poll: { _: "poll", id: 1, question: text("Lunch?"), answers },
    results: { _: "pollResults", results },
    attachedMedia: { _: "messageMediaPhoto", photo },
  };
  const [poll, reopened] = await synced(
    context,
    { fields: { media } },
    { fields: { action: { _: "messageActionTopicEdit", closed: false } } },
  );
  expect(poll.media.details).toMatchObject({
    poll: {
      answers: [
        { text: { text: "Yes" }, option: "MA==" },
        { text: { text: "No" }, option: "/w==" },
      ],
    },
    results: {
      results: [
        { option: "/w==", voters: 2 },
        { option: "MA==", voters: 7 },
      ],
    },
  });
  expect(JSON.stringify(poll)).not.toContain("file_reference");
  expect(reopened.action.details).toEqual({ closed: false });
});

test("maps, embeds and related articles keep their captions, titles and links, at any depth", async (context) => {
  const geo = { _: "geoPoint", lat: 51.5, long: -0.125 };
  const article = { _: "pageRelatedArticle", url: "https://example.com/more", title: "Part two" };
  const blocks = [
    { _: "pageBlockMap", geo, caption: caption("The office") },
    { _: "pageBlockEmbed", url: "https://example.com/clip", caption: caption("A clip") },
    { _: "pageBlockRelatedArticles", title: plain("See also"), articles: [article] },
  ];
  const list = { _: "pageBlockList", items: [{ _: "pageListItemBlocks", blocks }] };
  const details = (inner: object) => ({ _: "pageBlockDetails", title: plain("More"), blocks: [inner] });
  const trees = [blocks, [details(list)], [details({ _: "pageBlockUnsupported" })]];
  const [flat, nested, newer] = await synced(
    context,
    ...trees.map((tree) => ({ fields: { richMessage: rich(tree) } })),
  );
  for (const text of [flat.text, flat.markdown, nested.text, nested.markdown])
    expect(text).toMatch(
      /51.5, -0.125.*The office.*example.com\/clip.*A clip.*See also.*Part two.*example.com\/more/s,
    );
  expect([flat, nested, newer].map((record) => record.is_incomplete)).toEqual([false, false, true]);
});

test("the rest of a long message takes nothing from what is in hand", async (context) => {
  const paragraph = (text: string) => [{ _: "pageBlockParagraph", text: plain(text) }];
  const fields = { richMessage: rich(paragraph("The beginning"), true), postAuthor: "Desk" };
  const records = await synced(
    context,
    { fields, wholeRichMessage: rich(paragraph("The beginning and the end")) },
    { fields, wholeRichMessage: rich(paragraph("The"), true) },
  );
  expect(records.toSorted((a, b) => a.id - b.id)).toMatchObject([
    { text: "The beginning and the end", post_author: "Desk", is_incomplete: false },
    { text: "The beginning", post_author: "Desk", is_incomplete: true },
  ]);
});
