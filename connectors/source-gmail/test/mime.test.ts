import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decodeMessage } from "../src/mime/decode.ts";

const leaf = (contentType, content, extra = {}) => ({
  mimeType: contentType.split(";")[0],
  filename: "",
  headers: [{ name: "Content-Type", value: contentType }],
  body: { size: Buffer.from(content).length, data: Buffer.from(content).toString("base64url") },
  ...extra,
});
const multipart = (kind, ...parts) => ({ mimeType: `multipart/${kind}`, body: { size: 0 }, parts });
const withHeaders = (...pairs) => ({ headers: pairs.map(([name, value]) => ({ name, value })) });
const decode = (payload, stored = {}) =>
  decodeMessage(
    { payload, internalDate: "1700000000000" },
    async (id) => stored[id],
    (_, error) => expect.unreachable(error),
  );

describe("charsets", () => {
  // The bytes come from Python's codecs.
  const legacy = [
    ["ISO-2022-JP", "1b244224332473244b2441244f1b2842", "こんにちは"],
    ["Shift_JIS", "82b182f182c982bf82cd", "こんにちは"],
    ["cp932", "82b182f182c982bf82cd", "こんにちは"],
    ["EUC-JP", "a4b3a4f3a4cba4c1a4cf", "こんにちは"],
    ["GB2312", "c4e3bac3cac0bde7", "你好世界"],
    ["Big5", "a741a66ea540acc9", "你好世界"],
    ["ks_c_5601-1987", "bec8b3e7c7cfbcbcbfe4", "안녕하세요"],
    ["KOI8-R", "f0d2c9d7c5d4", "Привет"],
    ["windows-1251", "cff0e8e2e5f2", "Привет"],
    ["windows-1252", "93636166e994208035", "“café” €5"],
    ["ISO-8859-2", "a3f364bc", "Łódź"],
    ["UTF-16LE", "48006900", "Hi"],
  ];

  test.each(legacy)("%s that Gmail left as it was", async (charset, hex, text) => {
    expect((await decode(leaf(`text/plain; charset="${charset}"`, Buffer.from(hex, "hex")))).text).toBe(text);
  });

  test.each(legacy)("%s that Gmail converted to UTF-8", async (charset, _, text) => {
    expect((await decode(leaf(`text/plain; charset=${charset}`, text))).text).toBe(text);
  });

  test.each(["text/plain; charset=x-unheard-of", "text/plain"])(
    "%s falls back to Windows-1252",
    async (type) => {
      expect((await decode(leaf(type, Buffer.from("636166e9", "hex")))).text).toBe("café");
    },
  );
});

describe("headers", () => {
  test("encoded words are decoded, as in the examples of RFC 2047", async () => {
    const subject =
      "=?ISO-8859-1?B?SWYgeW91IGNhbiByZWFkIHRoaXMgeW8=?=\r\n =?ISO-8859-2?B?dSB1bmRlcnN0YW5kIHRoZSBleGFtcGxlLg==?=";
    const message = await decode(
      withHeaders(["SUBJECT", subject], ["from", "=?ISO-8859-1?Q?B=FCro=2C_K=F6ln?= <office@example.com>"]),
    );
    expect(message.subject).toBe("If you can read this you understand the example.");
    expect(message.from).toEqual({ name: "Büro, Köln", address: "office@example.com" });
  });

  test("groups, quoted commas and repeated headers give one list of recipients", async () => {
    const message = await decode(
      withHeaders(
        ["To", '"Sales, East" <east@example.com>, Team: a@example.com, b@example.com;'],
        ["To", "c@example.com"],
        ["Cc", "undisclosed-recipients:;"],
      ),
    );
    expect(message.to.map((to) => to.address)).toEqual(
      ["east", "a", "b", "c"].map((name) => `${name}@example.com`),
    );
    expect(message.to[0].name).toBe("Sales, East");
    expect(message.cc).toEqual([]);
  });

  test.each([
    ["Fri, 21 Nov 1997 09:55:06 -0600", "1997-11-21T15:55:06.000Z"],
    ["21 Nov 97 09:55 GMT", "1997-11-21T09:55:00.000Z"],
    ["Tue, 1 Jul 2003 10:52:37 +0200 (CEST)", "2003-07-01T08:52:37.000Z"],
    ["1 Jul 2003 10:52:37 PDT", "2003-07-01T17:52:37.000Z"],
    ["1 Jul 2003 10:52:37", "2003-07-01T10:52:37.000Z"],
    ["Mon, 6 Jan 2025 15:30:00 +05:30", "2025-01-06T10:00:00.000Z"],
    ["Mon, 6 Jan 2025 18:00:00 GMT+0800", "2025-01-06T10:00:00.000Z"],
    ["Mon, 6 Jan 2025 1:00:00 PM +0300", "2025-01-06T10:00:00.000Z"],
    ["Mon, 6 Jan 2025 12:00:00 AM -1000", "2025-01-06T10:00:00.000Z"],
    ["Mon, 6 Jan 2025 10:00:00 XYZT", "2025-01-06T10:00:00.000Z"],
    ["Mon, 6 Jan 2025 18:00:00 GMT+8", "2023-11-14T22:13:20.000Z"],
    ["Mon, 6 Jan 2025 18:00:00.5 +0800", "2023-11-14T22:13:20.000Z"],
    ["31 Feb 2025 10:00:00 +0000", "2023-11-14T22:13:20.000Z"],
    ["spam 1", "2023-11-14T22:13:20.000Z"],
    ["99 Foo 2003 10:52:37 +0000", "2023-11-14T22:13:20.000Z"],
  ])("the date %s is %s", async (header, date) => {
    expect((await decode(withHeaders(["Date", header]))).date).toBe(date);
  });

  // The addresses are those that Python's email package reads. It takes no name from a comment.
  test.each([
    ["jdoe@test . example", null, "jdoe@test.example"],
    ["John Q. Doe <john . doe @ test . example>", "John Q. Doe", "john.doe@test.example"],
    ["John <jdoe@machine(comment).  example>", "John", "jdoe@machine.example"],
    ["Mary <@node.test,@relay.test:mary@example.net>", "Mary", "mary@example.net"],
    ['"A . B @ C" <a@example.net>', "A . B @ C", "a@example.net"],
    ["jdoe@test.example (J. Doe)", "J. Doe", "jdoe@test.example"],
  ])("the obsolete address %s is read", async (header, name, address) => {
    expect((await decode(withHeaders(["To", header]))).to).toEqual([{ name, address }]);
  });

  test("the headers that tie a reply to its thread are read, folded or without brackets", async () => {
    const message = await decode(
      withHeaders(
        ["Message-Id", "c@example.com"],
        ["In-Reply-To", "Your mail of Monday <b@example.com>"],
        ["References", "<a@example.com>\r\n <b@exam\r\n ple.com>"],
        ["Reply-To", "Desk <desk@example.com>, b@example.com"],
        ["BCC", "boss@example.com"],
      ),
    );
    expect(message).toMatchObject({
      rfc_message_id: "c@example.com",
      in_reply_to: ["b@example.com"],
      references: ["a@example.com", "b@example.com"],
      reply_to: [{ name: "Desk", address: "desk@example.com" }, { address: "b@example.com" }],
      bcc: [{ name: null, address: "boss@example.com" }],
    });
    expect(await decode({})).toMatchObject({ rfc_message_id: null, references: [], bcc: [] });
  });
});

describe("bodies", () => {
  test.each([
    [
      "<div>Yes, ship on Friday.</div><blockquote><html><body>Can we ship?</body></html></blockquote>",
      "Yes, ship on Friday.\n\n> Can we ship?",
    ],
    [
      "<html><head><style>p{color:red}</style></head><body>Preview</body><table><tr><td>Your order has left.</td></tr></table></html>",
      "Preview\nYour order has left.",
    ],
  ])("text outside <body> is kept (%#)", async (html, text) => {
    expect((await decode(leaf("text/html", html))).text).toBe(text);
  });

  test("a bounce's report and returned mail are listed, and are no part of its text", async () => {
    const report = { mimeType: "message/delivery-status", parts: [leaf("text/plain", "Status: 5.1.1")] };
    const returned = { mimeType: "message/rfc822", parts: [leaf("text/html", "<p>My offer</p>")] };
    expect(
      await decode(multipart("report", leaf("text/plain", "Not delivered"), report, returned)),
    ).toMatchObject({
      text: "Not delivered",
      html: null,
      attachments: [{ mime_type: "message/delivery-status" }, { mime_type: "message/rfc822" }],
    });
  });

  test("another form of the body is no attachment, but an invitation is", async () => {
    const forms = [
      leaf("text/plain", "Hi"),
      leaf("text/x-amp-html", "<p>Hi</p>"),
      leaf("text/html", "<p>Hi</p>"),
    ];
    expect(await decode(multipart("alternative", ...forms))).toMatchObject({ text: "Hi", attachments: [] });
    const invitation = multipart("alternative", ...forms, leaf("text/calendar", "BEGIN:VCALENDAR"));
    expect((await decode(invitation)).attachments).toMatchObject([{ mime_type: "text/calendar" }]);
  });

  test("the only text is the body even with a file name, unless it is marked as an attachment", async () => {
    const named = (disposition) => ({
      mimeType: "text/plain",
      filename: "msg.txt",
      ...withHeaders(["Content-Disposition", `${disposition}; filename="msg.txt"`]),
      body: { size: 4, attachmentId: "far" },
    });
    const stored = { far: "bG9uZw" };
    for (const payload of [named("inline"), multipart("mixed", named("inline"))])
      expect(await decode(payload, stored)).toMatchObject({ text: "long", attachments: [] });
    const listed = [{ filename: "msg.txt" }];
    expect(await decode(named("attachment"), stored)).toMatchObject({ text: null, attachments: listed });
    const withBody = multipart("mixed", leaf("text/plain", "See file"), named("inline"));
    expect(await decode(withBody, stored)).toMatchObject({ text: "See file", attachments: listed });
  });

  test("nested parts give one text, one HTML body and the attachments", async () => {
    const logo = leaf("image/png", "png", { partId: "0.1", ...withHeaders(["Content-ID", "<logo>"]) });
    const notes = leaf("text/plain", "not the body", {
      partId: "1",
      filename: "=?UTF-8?Q?r=C3=A9sum=C3=A9.txt?=",
    });
    const choice = multipart("alternative", leaf("text/plain", "Hello"), leaf("text/html", "<b>Hello</b>"));
    const footer = leaf("text/plain", "List footer");
    expect(await decode(multipart("mixed", multipart("related", choice, logo), notes, footer))).toMatchObject(
      {
        text: "Hello\nList footer",
        html: "<b>Hello</b>",
        attachments: [
          { part_id: "0.1", filename: null, mime_type: "image/png", size: 3, content_id: "logo" },
          { part_id: "1", filename: "résumé.txt", mime_type: "text/plain", size: 12, content_id: null },
        ],
      },
    );
  });

  test("HTML-only mail gives text without markup, styles or scripts", async () => {
    const html = `<head><title>x</title><style>p{color:red}</style></head><h1>Order</h1><script>track()</script>
      <table><tr><td>Tea&nbsp;&amp; cake</td><td>&euro;5</td></tr></table><img src="pixel.gif">`;
    expect(await decode(leaf("text/html", html))).toMatchObject({
      text: "Order\n\nTea\u00a0& cake\n€5",
      html,
    });
  });

  test("a blank plain alternative gives way to the HTML", async () => {
    const choice = multipart("alternative", leaf("text/plain", "\r\n"), leaf("text/html", "<p>Sale</p>"));
    expect((await decode(choice)).text).toBe("Sale");
  });

  test("a body kept behind an attachment id is fetched, and is no attachment", async () => {
    const part = leaf("text/plain", "", { body: { size: 4, attachmentId: "far" } });
    expect(await decode(part, { far: "bG9uZw" })).toMatchObject({ text: "long", attachments: [] });
  });
});

describe("broken mail", () => {
  test("the readable parts survive their neighbours", async () => {
    const payload = multipart("mixed", null, { body: "?", parts: 7 }, leaf("text/plain", "Still here"));
    payload.headers = [{ name: 5 }, { name: "Subject", value: "Kept" }];
    expect(await decode(payload)).toMatchObject({ subject: "Kept", text: "Still here" });
  });

  test("a multipart whose boundary never matched is read as text", async () => {
    expect((await decode(leaf("multipart/mixed; boundary=x", "Loose text"))).text).toBe("Loose text");
  });

  test("endless nesting, of tags or of parts, is survived", async () => {
    const html = `<style>p{}</style>Top${"<div>".repeat(20_000)}Bottom &amp; end`;
    expect((await decode(leaf("text/html", html))).text).toBe("Top\n\nBottom & end");
    let nested = leaf("text/plain", "Bottom");
    for (let depth = 0; depth < 20_000; depth++) nested = multipart("mixed", nested);
    expect((await decode(multipart("mixed", leaf("text/plain", "Top"), nested))).text).toBe("Top");
  });

  test("no header or byte in one part costs the text of another", async () => {
    const header = fc.record({
      name: fc.constantFrom("Subject", "From", "To", "Date", "Content-Type"),
      value: fc.oneof(
        fc.string({ unit: "binary" }),
        fc.string().map((text) => `=?${text}?B?${text}?=`),
      ),
    });
    await fc.assert(
      fc.asyncProperty(fc.array(header), fc.uint8Array(), fc.jsonValue(), async (headers, bytes, junk) => {
        const parts = [leaf("text/plain", "Intact"), leaf("text/html", bytes, { headers }), junk];
        const message = await decode({ ...multipart("mixed", ...parts), headers });
        expect(message.text).toContain("Intact");
        expect(message.date).toMatch(/^\d{4}-/);
      }),
      { seed: 2047, numRuns: 200 },
    );
  });
});
