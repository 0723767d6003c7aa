import { field, gravest, Refusal } from "@gapless/core";
import type * as z from "zod";
import type { Mailbox } from "../mailbox.ts";
import { contentOf, summarise } from "../mime/decode.ts";
import { enclosedMail } from "../mime/enclosed.ts";
import { filesOf, isEnclosed, type Part, sizeOf } from "../mime/parts.ts";
import { attachmentFields } from "../records.ts";
import type { Site } from "../tracking/follower.ts";
import { tracked } from "../tracking/tracked.ts";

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
  need: "full",
  scopeOf: (config) => ({ fileSize: config.max_attachment_size_mb }),
  async fetch(site, stub, version) {
    const { id } = stub;
    const message = await site.mailbox.fetcher.get(stub, { need: "full", version });
    const records: Attachment[] = [];
    const errors: unknown[] = [];
    for (const part of filesOf(message)) {
      try {
        const file = { ...summarise(part), ...(await content(site, id, part)) };
        records.push({ message_id: id, thread_id: message?.threadId, ...file });
        if (file.omitted === "unavailable") {
          throw new Refusal(
            `Gmail did not hand over part "${file.part_id}" of message ${id} in ${site.mailbox.id}. The next sync asks again.`,
          );
        }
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
  const size = sizeOf(part) ?? 0;
  if (size > limit * MEGABYTE) {
    gmail.warnOfEach(
      `The content of part "${part.partId}" of message ${messageId} in ${mailbox.id} is left out: its ${size} bytes are over max_attachment_size_mb (${limit}). Raise that to include such files.`,
      'Further files are over max_attachment_size_mb as well. Their records have omitted: "too_large".',
    );
    return { content_base64: null, omitted: "too_large" };
  }
  const bytes = await download(mailbox, messageId, part);
  return { content_base64: bytes?.toString("base64") ?? null, omitted: bytes ? null : "unavailable" };
}

/** An attachment id can expire, and only a new fetch of the message gives another. */
async function download({ api }: Mailbox, messageId: string, part: Part): Promise<Buffer | undefined> {
  const load = (attachmentId: string): Promise<string | undefined> => api.attachment(messageId, attachmentId);
  const read = isEnclosed(part) ? enclosedMail : contentOf;
  const bytes = await read(part, load);
  if (bytes) return bytes;
  const again = filesOf(await api.message(messageId, "full")).find(({ partId }) => partId === part.partId);
  return again && read(again, load);
}
