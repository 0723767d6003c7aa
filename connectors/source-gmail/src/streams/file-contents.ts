import { FILE_STREAM, type FileWriter, field, fileFields, withFile } from "@gapless/core";
import { isErased } from "../erasing/senders.ts";
import { attachedTo, notHandedOver } from "../files/attached.ts";
import { remembered } from "../files/remembered.ts";
import { writePart } from "../files/write-part.ts";
import { summarise } from "../mime/decode.ts";
import { tracked } from "../tracking/tracked.ts";

const { text, timestamp, object, each } = field;

export const fileContents = tracked({
  name: FILE_STREAM,
  description: "The contents of the messages' attachments, inline images and enclosed mails.",
  record: object({
    ...each(text, "mailbox message_id thread_id part_id mime_type content_id"),
    received_at: timestamp,
    ...fileFields,
    _ab_cdc_updated_at: timestamp,
  }),
  primaryKey: ["message_id", "part_id"],
  sendsFiles: true,
  // Every mail is looked into, since a search for has:attachment may pass over inline images.
  need: "full",
  async fetch({ gmail, mailbox }, stub, version) {
    const { id: messageId } = stub;
    const message = await mailbox.fetcher.get(stub, { need: "full", version });
    if (await isErased({ gmail, mailbox }, message)) return [];
    return attachedTo(mailbox, messageId, message).map((attached) => {
      const { filename, size, mime_type, content_id } = summarise(attached.part);
      const record = {
        message_id: messageId,
        thread_id: message?.threadId,
        part_id: attached.id,
        mime_type,
        content_id,
        received_at: new Date(Number(message?.internalDate ?? Number.NaN)).toJSON(),
      };
      async function fetch(writer: FileWriter): Promise<string | undefined> {
        const source = { api: mailbox.api, messageId };
        const outcome = await attached.read(
          async (part) => (await writePart(source, part, writer)) || undefined,
        );
        if (outcome === "unavailable") throw notHandedOver(mailbox, messageId, attached.id);
        return outcome === "deleted" ? outcome : undefined;
      }
      const file = {
        ids: [mailbox.id, `${messageId}-${attached.id}`],
        name: filename ?? (mime_type === "message/rfc822" ? "enclosed.eml" : undefined),
        size: size ?? undefined,
        fetch,
      };
      return withFile(record, remembered(gmail.context, FILE_STREAM, file));
    });
  },
  // The stored files stay, and so must the records that lead to them.
  afterDeletion: async () => [],
});
