import { expect, test } from "vitest";
import { mapping } from "../src/reading/streams.ts";

const { streams } = mapping;
const CHAT = "-1001500000000";
const place = { chat_id: CHAT, id: 9, date: "2024-01-02T03:04:05Z" };
const read = (fields) => streams.messages({ ...place, sender_id: "5", ...fields })[0];

test("entities count UTF-16 units, and may nest", () => {
  const entities = [
    { type: "bold", offset: 3, length: 9 },
    { type: "text_url", offset: 8, length: 4, url: "https://example.com" },
    { type: "mention_name", offset: 13, length: 6, user_id: "7" },
    { type: "url", offset: 20, length: 11, url: null },
    { type: "italic", offset: 90, length: 4 },
  ];
  expect(read({ text: "🎉 bold link User 7 example.org!", entities }).text).toEqual([
    "🎉 ",
    { text: "bold ", styles: ["bold"] },
    { text: "link", styles: ["bold"], link: "https://example.com" },
    " ",
    { mention: "person", id: "7", name: "User 7" },
    " ",
    { text: "example.org", link: "https://example.org" },
    "!",
  ]);
});

test("a topic is a thread, but for the general one, and a supergroup's message has a link", () => {
  expect(read({ topic_id: 4, reply_to: { message_id: 6, chat_id: null } })).toMatchObject({
    thread: `${CHAT}/4`,
    replyTo: `${CHAT}/6`,
    sequence: 9,
    url: "https://t.me/c/1500000000/9",
  });
  expect([1, 9].map((topic_id) => read({ topic_id }).thread)).toEqual([undefined, undefined]);
  const { id, text } = read({ action: { type: "topic_create", details: { title: "Plans" } } });
  expect(streams.topics({ ...place, title: "Plans" })).toMatchObject([{ id, text, detail: 0 }]);
  expect(text).toBe("created the topic Plans");
});

test("service messages are notices", () => {
  const notice = (type, details) => read({ action: { type, details } });
  expect(notice("chat_add_user", { users: ["7"] })).toMatchObject({
    kind: "notice",
    text: ["added ", { mention: "person", id: "7" }],
  });
  expect(notice("chat_delete_user", { user_id: "5" }).text).toBe("left");
  expect(notice("screenshot_taken", null).text).toBe("screenshot taken");
});

test("a forward, a poll and a place are cards, and a hidden edit is no edit", () => {
  const poll = { question: { text: "Lunch?" }, answers: [{ text: { text: "Yes" }, option: "MA==" }] };
  const media = { type: "poll", details: { poll, results: { results: [{ option: "MA==", voters: 7 }] } } };
  expect(read({ forward: { from_name: "User 3" }, media }).cards).toEqual([
    { text: "Forwarded from User 3" },
    { title: "Poll: Lunch?", text: "• Yes (7)" },
  ]);
  const venue = {
    type: "venue",
    latitude: 51.5,
    longitude: 0,
    details: { title: "Office", address: "Main St" },
  };
  expect(read({ media: venue }).cards).toEqual([{ title: "Office", text: "Main St\n51.5, 0" }]);
  const edits = [false, true].map(
    (is_edit_hidden) => read({ edit_date: place.date, is_edit_hidden }).editedAt,
  );
  expect(edits).toEqual([Date.UTC(2024, 0, 2, 3, 4, 5), undefined]);
});
