import { field, gravest, MEGABYTE } from "@gapless/core";
import type * as z from "zod";
import { isErased } from "../erasing/senders.ts";
import { type AttachedFile, attachedTo, notHandedOver } from "../files/attached.ts";
import { contentOf, summarise } from "../mime/decode.ts";
import { enclosedMail } from "../mime/enclosed.ts";
import { isEnclosed, sizeOf } from "../mime/parts.ts";
import { attachmentFields } from "../records.ts";
import type { Site } from "../tracking/follower.ts";
import { tracked } from "../tracking/tracked.ts";

const { text, timestamp, object } = field;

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
    if (await isErased(site, message)) return [];
    const records: Attachment[] = [];
    const errors: unknown[] = [];
    for (const attached of attachedTo(site.mailbox, id, message)) {
      try {
        const file = { ...summarise(attached.part), ...(await content(site, id, attached)) };
        records.push({ message_id: id, thread_id: message?.threadId, ...file });
        if (file.omitted === "unavailable") throw notHandedOver(site.mailbox, id, file.part_id);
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

async function content(
  { gmail, mailbox }: Site,
  messageId: string,
  attached: AttachedFile,
): Promise<Attachment> {
  const { part } = attached;
  const limit = gmail.config.max_attachment_size_mb;
  const size = sizeOf(part) ?? 0;
  if (size > limit * MEGABYTE) {
    gmail.warnOfEach(
      `The content of part "${part.partId}" of message ${messageId} in ${mailbox.id} is left out: its ${size} bytes are over max_attachment_size_mb (${limit}). Raise that to include such files.`,
      'Further files are over max_attachment_size_mb as well. Their records have omitted: "too_large".',
    );
    return { content_base64: null, omitted: "too_large" };
  }
  const load = (attachmentId: string): Promise<string | undefined> =>
    mailbox.api.attachment(messageId, attachmentId);
  const read = await attached.read((fresh) => (isEnclosed(fresh) ? enclosedMail : contentOf)(fresh, load));
  return typeof read === "string"
    ? { content_base64: null, omitted: "unavailable" }
    : { content_base64: read.toString("base64"), omitted: null };
}
