import type { JsonObject } from "@gapless/core/json";
import { type Fact, idIn, type ListedFile, required, textIn, timeIn, unlessEmpty } from "@gapless/model";
import { decodeBody, decodeHeaders, summarise } from "../mime/decode.ts";
import type { Address } from "../mime/headers.ts";
import { htmlToText } from "../mime/html.ts";
import { filesById, layoutOf, readPart } from "../mime/parts.ts";
import { mailKey, threadKey, withoutPrefixes } from "./copies.ts";

/** What one stream has of a mail's body. */
export interface Body {
  detail: number;
  text?: unknown;
  html?: unknown;
}

/** Gmail's ids are unique only within a mailbox. */
export function idWithin(mailbox: unknown, ...ids: unknown[]): string {
  return [mailbox, ...ids].join("/");
}

function leaveEmpty(): void {}

/** For a message as the API gives it. A long body is not in it, but behind a request of its own. */
export function bodyInPayload({ payload }: JsonObject): Omit<Body, "detail"> {
  const layout = layoutOf(readPart(payload));
  return decodeBody(layout, ({ body }) => Buffer.from(body?.data ?? "", "base64url"), leaveEmpty);
}

export function mailFacts(mailbox: string, mail: JsonObject, body: Body): Fact[] {
  // Each save of a draft is a new message, and deletes the one before.
  if (Array.isArray(mail.labelIds) && mail.labelIds.includes("DRAFT")) return [];
  // From the payload, since not every stream and version has the decoded fields. Each copy has its own `internalDate`.
  const headers = decodeHeaders({ payload: mail.payload }, leaveEmpty);
  const { subject, from, to, cc, bcc, date } = headers;
  const id = idWithin(mailbox, idIn(mail.id));
  const conversation = idWithin(mailbox, textIn(mail.threadId) ?? mail.id);
  const time = required(Number(mail.internalDate) || timeIn(date));
  const text = textIn(body.text)?.replaceAll("\r\n", "\n").trim();
  const recipients = Object.entries({ To: to, Cc: cc, Bcc: bcc }).flatMap(([role, list]) =>
    (list ?? []).map((recipient) => ({ role, ...personOf(recipient) })),
  );
  const sender = personOf(from);
  return [
    {
      is: "entry",
      kind: "mail",
      id,
      sameAs: mailKey(headers),
      detail: text ? body.detail : body.detail / 10,
      conversation,
      time,
      author: sender.email,
      authorName: sender.name,
      title: textIn(subject),
      text: text ?? textIn(htmlToText(textIn(mail.snippet) ?? "")),
      html: textIn(body.html),
      files: unlessEmpty(listedFiles(id, mail)),
      people: unlessEmpty(recipients),
      url: `https://mail.google.com/mail/?authuser=${encodeURIComponent(mailbox)}#all/${mail.id}`,
    },
    {
      is: "conversation",
      id: conversation,
      sameAs: threadKey(headers),
      // The earliest mail names its thread.
      detail: -time,
      kind: "mail thread",
      name: withoutPrefixes(subject ?? "") || "(no subject)",
      within: mailbox,
      partition: mailbox,
    },
    // The name that people give themselves outranks the one that others write.
    ...[sender, ...recipients].flatMap(({ name, email }, index): Fact[] =>
      email ? [{ is: "person", id: email, detail: index === 0 ? 1 : 0, name, email }] : [],
    ),
  ];
}

function personOf(address: Address | null): { name: string | undefined; email: string | undefined } {
  return { name: textIn(address?.name), email: address?.address?.toLowerCase() };
}

function listedFiles(entry: string, mail: JsonObject): ListedFile[] {
  return [...filesById(mail)].map(([partId, part]) => {
    const { filename, mime_type, size, content_id } = summarise(part);
    return {
      id: idWithin(entry, partId),
      name: filename ?? mime_type,
      size: size ?? undefined,
      contentId: textIn(content_id),
    };
  });
}
