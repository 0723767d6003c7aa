import { field, gravest } from "@gapless/core";
import type * as z from "zod";
import type { Mailbox } from "../mailbox.ts";
import { contentOf, summarise } from "../mime/decode.ts";
import { filesOf, type Part } from "../mime/parts.ts";
import { attachmentFields } from "../records.ts";
import { type Site, tracked } from "../tracking/tracked.ts";

const { text, timestamp, object } = field;
const MEGABYTE = 2 ** 20;

const Attachment = object({
  mailbox: text,
  message_id: text,
  thread_id: text,
  ...attachmentFields,
  content_base64: text,
  omitted: text.meta({ description: 'Why there is no content: "too_large" or "unavailable".' }),
  _ab_cdc_updated_at: timestamp,
});
type Attachment = z.input<typeof Attachment>;

export const attachments = tracked({
  name: "attachments",
  description: "Attached files with their content in base64, up to max_attachment_size_mb.",
  record: Attachment,
  // An attachment's own id differs from one fetch to the next.
  primaryKey: ["message_id", "part_id"],
  term: "has:attachment",
  async fetch(site, { id }, version) {
    const message = await site.mailbox.api.message(id, version);
    const records: Attachment[] = [];
    const errors: unknown[] = [];
    for (const part of filesOf(message)) {
      try {
        const file = { ...summarise(part), ...(await content(site, id, part)) };
        records.push({ message_id: id, thread_id: message?.threadId, ...file });
      } catch (error) {
        errors.push(error);
      }
    }
    const missing = gravest(errors);
    if (missing && records.length === 0) throw missing;
    return { records, missing };
  },
  // A deleted message no longer tells which parts it had.
  afterDeletion: async () => [],
});

async function content({ gmail, mailbox }: Site, messageId: string, part: Part): Promise<Attachment> {
  const limit = gmail.config.max_attachment_size_mb;
  const size = part.body?.size ?? 0;
  const leftOut = (omitted: string, reason: string): Attachment => {
    gmail.context.warn(
      `The content of part "${part.partId}" of message ${messageId} in ${mailbox.id} is left out: ${reason}`,
    );
    return { content_base64: null, omitted };
  };
  if (size > limit * MEGABYTE) {
    return leftOut(
      "too_large",
      `its ${size} bytes are over max_attachment_size_mb (${limit}). Raise that to include such files.`,
    );
  }
  const bytes = await download(mailbox, messageId, part);
  if (!bytes) return leftOut("unavailable", "Gmail no longer has it.");
  return { content_base64: bytes.toString("base64"), omitted: null };
}

/** An attachment id can expire, and only a new fetch of the message gives another. */
async function download({ api }: Mailbox, messageId: string, part: Part): Promise<Buffer | undefined> {
  const load = (attachmentId: string): Promise<string | undefined> => api.attachment(messageId, attachmentId);
  const bytes = await contentOf(part, load);
  if (bytes) return bytes;
  const again = filesOf(await api.message(messageId, `after ${part.body?.attachmentId}`)).find(
    ({ partId }) => partId === part.partId,
  );
  return again && contentOf(again, load);
}
