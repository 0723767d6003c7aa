import { googleErrors } from "@gapless/testkit/google";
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
