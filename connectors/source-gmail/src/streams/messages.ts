import { deletedNow, field } from "@gapless/core";
import type { Message, Stub } from "../answers.ts";
import type { Mailbox } from "../mailbox.ts";
import { decodeMessage } from "../mime/decode.ts";
import { apiMessageFields, decodedFields, trackedFields } from "../records.ts";
import { tracked } from "../tracking/tracked.ts";

const { text, object } = field;

async function deletion(_: unknown, stub: Stub): Promise<Stub[]> {
  return [{ ...stub, ...deletedNow() }];
}

export const messages = tracked({
  name: "messages",
  description: "The id and thread of each message, and deletions. It costs next to no quota.",
  record: object({ id: text, threadId: text, ...trackedFields }),
  primaryKey: ["id"],
  fetch: async (_, stub) => [stub],
  afterDeletion: deletion,
});

export const messagesDetails = tracked({
  name: "messages_details",
  description: "Whole messages with their headers and bodies decoded, and deletions.",
  record: object({ ...apiMessageFields, ...decodedFields, ...trackedFields }),
  primaryKey: ["id"],
  hasLabels: true,
  importsAirbyteState: true,
  async fetch({ mailbox }, { id }, version) {
    const message = await mailbox.api.message(id, version);
    return message ? [await withDecodedFields(mailbox, message)] : [];
  },
  afterDeletion: deletion,
});

async function withDecodedFields({ api }: Mailbox, message: Message): Promise<Stub> {
  return {
    ...message,
    ...(await decodeMessage(message, (attachmentId) => api.attachment(message.id, attachmentId))),
  };
}
