// From the API's tree of parts to the fields that people query.
import { decodeWords } from "postal-mime";
import { decodeText } from "./charsets.ts";
import { type Address, addresses, headerText, messageIds, sentAt } from "./headers.ts";
import { htmlToText } from "./html.ts";
import { headerValues, type Layout, layoutOf, mimeTypeOf, type Part, readPart, sizeOf } from "./parts.ts";

export interface AttachmentSummary {
  part_id: string;
  filename: string | null;
  mime_type: string;
  size: number | null;
  content_id: string | null;
}

export interface DecodedHeaders {
  subject: string | null;
  from: Address | null;
  to: Address[] | null;
  cc: Address[] | null;
  bcc: Address[] | null;
  reply_to: Address[] | null;
  date: string | null;
  rfc_message_id: string | null;
  in_reply_to: string[] | null;
  references: string[] | null;
}

export interface DecodedMessage extends DecodedHeaders {
  text: string | null;
  html: string | null;
  attachments: AttachmentSummary[] | null;
}

/** The base64url content that Gmail keeps behind an attachment id, or nothing if it is gone. */
export type LoadContent = (attachmentId: string) => Promise<string | undefined>;

/** Hears of a field that cannot be made. That field is left empty. */
export type OnFailure = (field: keyof DecodedMessage, error: unknown) => void;

type Undecoded = { payload?: unknown; internalDate?: unknown };

export function summarise(part: Part): AttachmentSummary {
  return {
    part_id: part.partId ?? "",
    filename: part.filename ? decodeWords(part.filename) : null,
    mime_type: mimeTypeOf(part),
    size: sizeOf(part) ?? null,
    content_id: headerValues(part, "content-id")[0]?.replace(/^\s*<|>\s*$/g, "") ?? null,
  };
}

export async function contentOf(part: Part, load: LoadContent): Promise<Buffer | undefined> {
  const { data, attachmentId } = part.body ?? {};
  const encoded = data || (attachmentId ? await load(attachmentId) : "");
  return encoded === undefined ? undefined : Buffer.from(encoded, "base64url");
}

function isHtml(part: Part): boolean {
  return mimeTypeOf(part) === "text/html";
}

function joined(sections: string[]): string | null {
  return sections.filter((section) => section.trim() !== "").join("\n") || null;
}

function derive<Value>(field: keyof DecodedMessage, onFailure: OnFailure, make: () => Value): Value | null {
  try {
    return make();
  } catch (error) {
    onFailure(field, error);
    return null;
  }
}

export function decodeHeaders(message: Undecoded, onFailure: OnFailure): DecodedHeaders {
  const root = readPart(message.payload);
  return {
    subject: derive("subject", onFailure, () => headerText(root, "subject")),
    from: derive("from", onFailure, () => {
      const senders = addresses(root, "from");
      return senders.find((sender) => sender.address) ?? senders[0] ?? null;
    }),
    to: derive("to", onFailure, () => addresses(root, "to")),
    cc: derive("cc", onFailure, () => addresses(root, "cc")),
    bcc: derive("bcc", onFailure, () => addresses(root, "bcc")),
    reply_to: derive("reply_to", onFailure, () => addresses(root, "reply-to")),
    date: derive("date", onFailure, () => sentAt(root, message.internalDate)),
    rfc_message_id: derive("rfc_message_id", onFailure, () => messageIds(root, "message-id")[0] ?? null),
    in_reply_to: derive("in_reply_to", onFailure, () => messageIds(root, "in-reply-to")),
    references: derive("references", onFailure, () => messageIds(root, "references")),
  };
}

export async function decodeMessage(
  message: Undecoded,
  load: LoadContent,
  onFailure: OnFailure,
): Promise<DecodedMessage> {
  const layout = layoutOf(readPart(message.payload));
  const contents = new Map<Part, Buffer | undefined>();
  for (const part of new Set([...layout.body("text/plain"), ...layout.body("text/html")]))
    contents.set(part, await contentOf(part, load));
  return {
    ...decodeHeaders(message, onFailure),
    ...decodeBody(layout, (part) => contents.get(part), onFailure),
    attachments: derive("attachments", onFailure, () => layout.attachments.map(summarise)),
  };
}

export function decodeBody(
  layout: Layout,
  bytesOf: (part: Part) => Buffer | undefined,
  onFailure: OnFailure,
): Pick<DecodedMessage, "text" | "html"> {
  const plainView = layout.body("text/plain");
  const htmlView = layout.body("text/html");
  const content = (part: Part): string => {
    const bytes = bytesOf(part);
    return bytes ? decodeText(bytes, headerValues(part, "content-type")[0] ?? "") : "";
  };
  const readable = (part: Part): string => (isHtml(part) ? htmlToText(content(part)) : content(part));
  return {
    // Bulk mail often has a blank plain alternative.
    text: derive("text", onFailure, () => joined(plainView.map(readable)) ?? joined(htmlView.map(readable))),
    html: derive("html", onFailure, () => joined(htmlView.filter(isHtml).map(content))),
  };
}
