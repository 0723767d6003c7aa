import { expect, test } from "vitest";
import { mapping } from "../src/reading/streams.ts";
import { payloadOf } from "./stand-in/payload.ts";

const { streams } = mapping;
const SENT = Date.UTC(2024, 0, 2, 9);
const headers = { "Message-ID": "<one@example.com>" };

function mail(content = {}, fields = {}, sent = SENT) {
  const payload = payloadOf({ subject: "Plans", to: "Team <Team@Example.com>", headers, ...content }, sent);
  return {
    mailbox: "me@example.com",
    id: "a1",
    threadId: "t1",
    internalDate: String(SENT),
    payload,
    ...fields,
  };
}
const keysOf = (record) => streams.messages_details(record).map(({ sameAs }) => sameAs);

test("a record of the first release, which has no decoded ids, gives its mail, thread and people", () => {
  const files = [{ filename: "plan.pdf", mimeType: "application/pdf", bytes: Buffer.from("PDF") }];
  const [entry, ...others] = streams.messages_details(
    mail({ subject: "Re: Plans", files }, { text: "A\r\nB\r\n" }),
  );
  expect(entry).toMatchObject({
    id: "me@example.com/a1",
    conversation: "me@example.com/t1",
    time: SENT,
    author: "sender@example.com",
    title: "Re: Plans",
    text: "A\nB",
    files: [{ name: "plan.pdf", size: 3 }],
    people: [{ role: "To", name: "Team", email: "team@example.com" }],
  });
  expect(others).toMatchObject([
    { is: "conversation", name: "Plans", within: "me@example.com", partition: "me@example.com" },
    { is: "person", id: "sender@example.com", name: "Sender" },
    { is: "person", id: "team@example.com", detail: 0 },
  ]);
  const stored = { mailbox: "me@example.com", message_id: "a1", part_id: "1", path: "x/plan.pdf" };
  expect(streams.file_contents(stored)).toMatchObject([{ entry: entry.id, id: entry.files[0].id }]);
});

test("a mail's copies are the same even through a list, and mails that only share a Message-ID are not", () => {
  const [own] = keysOf(mail());
  const listed = {
    subject: "[team] Plans",
    from: "Sender via Team <team@example.com>",
    text: "With a footer",
  };
  expect(keysOf(mail(listed, { mailbox: "other@example.com", internalDate: String(SENT + 9000) }))[0]).toBe(
    own,
  );
  const others = [mail({ subject: "Offers" }), mail({ to: "other@example.com" }), mail({}, {}, SENT + 1000)];
  expect(new Set([own, ...others.map((other) => keysOf(other)[0])]).size).toBe(4);
  expect(keysOf(mail({ headers: {} }))[0]).toBeUndefined();
});

test("a thread is the same in a mailbox that has only a reply, unless the subject has changed", () => {
  const reply = { "Message-ID": "<three@example.com>", References: "<one@example.com> <two@example.com>" };
  expect(keysOf(mail({ subject: "RE: Fwd: Plans", headers: reply }))[1]).toBe(keysOf(mail())[1]);
  expect(keysOf(mail({ subject: "Lunch", headers: reply }))[1]).not.toBe(keysOf(mail())[1]);
});

test("a whole mail outranks one in a thread, and that one its headers, which have only the snippet", () => {
  const html = "<p>Fish &amp; <b>chips</b></p>";
  const [whole] = streams.messages_details(mail({ html }, { text: "Fish & chips", html }));
  const [inThread] = streams.threads_details({
    mailbox: "me@example.com",
    id: "t1",
    messages: [mail({ html })],
  });
  const [outline] = streams.messages_headers(mail({}, { snippet: "It&#39;s fish" }));
  expect([inThread.text, inThread.html, outline.text]).toEqual(["Fish & chips", html, "It's fish"]);
  expect(whole.detail).toBeGreaterThan(inThread.detail);
  expect(inThread.detail).toBeGreaterThan(outline.detail);
});

test("a draft is left out, and the stream of ids tells only of deletions", () => {
  const stub = { mailbox: "me@example.com", id: "a1" };
  expect([streams.messages_details(mail({}, { labelIds: ["DRAFT"] })), streams.messages(stub)]).toEqual([
    [],
    [],
  ]);
  expect(streams.messages({ ...stub, _ab_cdc_deleted_at: "2024-01-03T00:00:00Z" })).toEqual([
    { is: "deletion", entry: "me@example.com/a1" },
  ]);
});
