// From the API's tree of parts to the fields that people query.
import { compile } from "html-to-text";
import { decodeWords } from "postal-mime";
import { decodeText } from "./charsets.ts";
import { type Address, addresses, headerText, sentAt } from "./headers.ts";
import { attachmentParts, bodyParts, headerValues, mimeTypeOf, type Part, readPart } from "./parts.ts";

export interface AttachmentSummary {
  part_id: string;
  filename: string | null;
  mime_type: string;
  size: number | null;
  content_id: string | null;
}

export interface DecodedMessage {
  subject: string | null;
  from: Address | null;
  to: Address[] | null;
  cc: Address[] | null;
  date: string | null;
  text: string | null;
  html: string | null;
  attachments: AttachmentSummary[] | null;
}

/** The base64url content that Gmail keeps behind an attachment id, or nothing if it is gone. */
export type LoadContent = (attachmentId: string) => Promise<string | undefined>;

const HEADINGS = ["h1", "h2", "h3", "h4", "h5", "h6"];

const htmlToText = compile({
  wordwrap: false,
  // The walk is recursive, so unclosed tags by the thousand would overflow the stack.
  limits: { maxDepth: 400 },
  selectors: [
    { selector: "a", options: { hideLinkHrefIfSameAsText: true } },
    { selector: "img", format: "skip" },
    { selector: "title", format: "skip" },
    // Mail uses tables for layout, and cells would run together.
    ...["td", "th"].map((selector) => ({
      selector,
      format: "block",
      options: { leadingLineBreaks: 1, trailingLineBreaks: 1 },
    })),
    ...HEADINGS.map((selector) => ({ selector, options: { uppercase: false } })),
  ],
});

export function summarise(part: Part): AttachmentSummary {
  return {
    part_id: part.partId ?? "",
    filename: part.filename ? decodeWords(part.filename) : null,
    mime_type: mimeTypeOf(part),
    size: part.body?.size ?? null,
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

/** A field that cannot be made is left empty, and `onFailure` hears of it. */
export async function decodeMessage(
  message: { payload?: unknown; internalDate?: unknown },
  load: LoadContent,
  onFailure: (field: keyof DecodedMessage, error: unknown) => void,
): Promise<DecodedMessage> {
  const root = readPart(message.payload);
  const plainView = bodyParts(root, "text/plain");
  const htmlView = bodyParts(root, "text/html");

  const contents = new Map<Part, Buffer | undefined>();
  for (const part of new Set([...plainView, ...htmlView])) contents.set(part, await contentOf(part, load));
  const content = (part: Part): string => {
    const bytes = contents.get(part);
    return bytes ? decodeText(bytes, headerValues(part, "content-type")[0] ?? "") : "";
  };
  const readable = (part: Part): string => (isHtml(part) ? htmlToText(content(part)) : content(part));
  const derive = <Field extends keyof DecodedMessage>(
    field: Field,
    make: () => DecodedMessage[Field],
  ): DecodedMessage[Field] | null => {
    try {
      return make();
    } catch (error) {
      onFailure(field, error);
      return null;
    }
  };

  return {
    subject: derive("subject", () => headerText(root, "subject")),
    from: derive("from", () => {
      const senders = addresses(root, "from");
      return senders.find((sender) => sender.address) ?? senders[0] ?? null;
    }),
    to: derive("to", () => addresses(root, "to")),
    cc: derive("cc", () => addresses(root, "cc")),
    date: derive("date", () => sentAt(root, message.internalDate)),
    // Bulk mail often has a blank plain alternative.
    text: derive("text", () => joined(plainView.map(readable)) ?? joined(htmlView.map(readable))),
    html: derive("html", () => joined(htmlView.filter(isHtml).map(content))),
    attachments: derive("attachments", () => attachmentParts(root).map(summarise)),
  };
}
