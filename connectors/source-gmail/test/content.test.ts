import { googleErrors } from "@gapless/testkit/google";
import PostalMime from "postal-mime";
import { expect, test } from "vitest";
import { syncs } from "./syncs.ts";

const file = (filename, size) => ({ filename, mimeType: "image/png", bytes: Buffer.alloc(size, 0xfb) });

test("messages keep the API's fields, and gain readable ones even when broken", async () => {
  const { mailbox, sync } = await syncs();
  const japanese = mailbox.add({
    charset: "ISO-2022-JP",
    text: "こんにちは",
    subject: "=?ISO-2022-JP?B?GyRCJDMkcxsoQg==?=",
    from: "営業部 <sales@example.jp>",
  });
  const long = mailbox.add({ html: `<p>${"é".repeat(60_000)}</p>` });
  const broken = mailbox.add({
    payload: {
      mimeType: "multipart/mixed",
      headers: [{ name: "Subject", value: "Kept" }],
      parts: [null, { body: 7 }],
    },
  });
  const records = new Map((await sync()).records().map((record) => [record.id, record]));
  expect(records.get(japanese.id)).toMatchObject({
    mailbox: "me@example.com",
    text: "こんにちは",
    subject: "こん",
    from: { name: "営業部", address: "sales@example.jp" },
    to: [{ address: "me@example.com" }],
    internalDate: String(japanese.at),
    payload: japanese.payload,
  });
  expect(records.get(long.id).text).toBe("é".repeat(60_000));
  expect(records.get(broken.id)).toMatchObject({
    subject: "Kept",
    text: null,
    date: new Date(broken.at).toISOString(),
  });
});

test("attachments share the message's fetch, outlive an expired id, and report the size limit", async () => {
  const { mailbox, server, sync } = await syncs(["messages_details", "attachments"], {
    max_attachment_size_mb: 1,
  });
  mailbox.fill(5);
  const files = [file("small.png", 2 ** 20), file("large.png", 2 ** 20 + 1)];
  const { id } = mailbox.add({ files });
  const run = await sync();
  expect(run.records("attachments")).toMatchObject([
    {
      message_id: id,
      part_id: "1",
      filename: "small.png",
      content_base64: files[0].bytes.toString("base64"),
      omitted: null,
    },
    { message_id: id, part_id: "2", size: 2 ** 20 + 1, content_base64: null, omitted: "too_large" },
  ]);
  expect([run.warnings, run.fetches]).toEqual([[expect.stringContaining("max_attachment_size_mb")], 6]);

  mailbox.add({ files: [file("next.png", 3)] });
  server.failNext([googleErrors.invalidArgument("Invalid attachment token")], ({ path }) =>
    path.includes("/attachments/"),
  );
  const next = await sync();
  expect([next.records("attachments")[0].content_base64, next.fetches]).toEqual(["+/v7", 2]);
});

test("raising the size limit fetches the files that were left out, of which only a few were named", async () => {
  const { mailbox, sync } = await syncs(["attachments"]);
  mailbox.fill(20, { files: [file("a.png", 3)] });
  const first = await sync({ max_attachment_size_mb: 0 });
  expect([first.records().length, first.warnings.length]).toEqual([20, 6]);
  const raised = await sync({ max_attachment_size_mb: 2 });
  expect(raised.records().map((record) => record.content_base64)).toEqual(Array(20).fill("+/v7"));
  expect((await sync({ max_attachment_size_mb: 1 })).records()).toEqual([]);
});

test("a file that Gmail does not hand over is listed, named in each sync, and comes later", async () => {
  const { mailbox, server, sync } = await syncs(["attachments"]);
  const { id } = mailbox.add({ files: [file("a.png", 3)] });
  server.fault = ({ path }) => (path.includes("/attachments/") ? googleErrors.notFound() : undefined);
  expect((await sync()).records()).toMatchObject([{ omitted: "unavailable" }]);
  const again = await sync();
  expect([again.records(), again.warnings]).toEqual([[], [expect.stringContaining(id)]]);
  server.fault = undefined;
  expect((await sync()).records()).toMatchObject([{ content_base64: "+/v7", omitted: null }]);
});

test("an enclosed mail is an attachment that a mail program can open, and no part of the text", async () => {
  const { mailbox, sync } = await syncs(["messages_details", "attachments"]);
  await sync();
  const part = (partId, mimeType, text, more = {}) => ({
    partId,
    mimeType,
    body: { size: Buffer.byteLength(text), data: Buffer.from(text).toString("base64url") },
    ...more,
  });
  const enclosed = {
    partId: "1.0",
    mimeType: "multipart/mixed",
    headers: [{ name: "From", value: "cy@example.net" }],
    parts: [
      part("1.0.0", "text/html", "<p>Pay 900 today, señor</p>"),
      part("1.0.1", "application/pdf", "%PDF", { filename: "bill.pdf" }),
    ],
  };
  const parts = [
    part("0", "text/plain", "Is this real?"),
    { partId: "1", mimeType: "message/rfc822", parts: [enclosed] },
  ];
  mailbox.add({ payload: { mimeType: "multipart/mixed", parts } });
  const run = await sync();
  expect(run.records("messages_details")).toMatchObject([
    {
      text: "Is this real?",
      html: null,
      attachments: [{ mime_type: "message/rfc822" }, { filename: "bill.pdf" }],
    },
  ]);
  const mail = await PostalMime.parse(Buffer.from(run.records("attachments")[0].content_base64, "base64"));
  expect([mail.from.address, mail.html.trim(), Buffer.from(mail.attachments[0].content).toString()]).toEqual([
    "cy@example.net",
    "<p>Pay 900 today, señor</p>",
    "%PDF",
  ]);
});

test("a change of labels does not replace a whole message with one that lacks its body", async () => {
  const { mailbox, server, sync } = await syncs(["messages_details"], { refetch_on_label_change: true });
  const { id } = mailbox.add({ text: "é".repeat(60_000) });
  await sync();
  mailbox.relabel(id, { add: ["STARRED"] });
  server.fault = ({ path }) => (path.includes("/attachments/") ? googleErrors.notFound() : undefined);
  for (const run of [await sync(), await sync()])
    expect([run.records(), run.warnings]).toEqual([[], [expect.stringContaining(id)]]);
  server.fault = undefined;
  expect((await sync()).records()).toMatchObject([
    { labelIds: ["INBOX", "STARRED"], text: "é".repeat(60_000) },
  ]);
});
