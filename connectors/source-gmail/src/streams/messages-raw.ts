import { field, fileFields, withFile } from "@gapless/core";
import { turnsOutErased } from "../erasing/senders.ts";
import { remembered } from "../files/remembered.ts";
import { tracked } from "../tracking/tracked.ts";

const { text, timestamp, object, each } = field;
const NAME = "messages_raw";

export const messagesRaw = tracked({
  name: NAME,
  description: "Each message's original bytes, as an .eml file. It costs as much as a whole message.",
  record: object({ ...each(text, "id threadId mailbox"), ...fileFields, _ab_cdc_updated_at: timestamp }),
  primaryKey: ["id"],
  sendsFiles: true,
  async fetch({ gmail, mailbox }, { id, threadId }, version) {
    if (await turnsOutErased({ gmail, mailbox }, { id, threadId }, version)) return [];
    const file = remembered(gmail.context, NAME, {
      ids: [mailbox.id, id],
      name: `${id}.eml`,
      size: undefined,
      fetch: async (writer) => ((await mailbox.api.writeOriginal(id, writer)) ? undefined : "deleted"),
    });
    return [withFile({ id, threadId }, file)];
  },
  // A deletion would hide the record that leads to the stored file.
  afterDeletion: async () => [],
});
