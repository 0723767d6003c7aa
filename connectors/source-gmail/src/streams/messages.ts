import { deletedNow, field, messageOf, type Records, Refusal } from "@gapless/core";
import type { Message, Stub } from "../answers.ts";
import { decodeMessage } from "../mime/decode.ts";
import { apiMessageFields, decodedFields, trackedFields } from "../records.ts";
import { type Site, tracked } from "../tracking/tracked.ts";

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
  async fetch(site, { id }, version) {
    const message = await site.mailbox.api.message(id, version);
    return message ? withDecodedFields(site, message) : [];
  },
  afterDeletion: deletion,
});

async function withDecodedFields({ gmail, mailbox }: Site, message: Message): Promise<Records<Stub>> {
  const name = `message ${message.id} in ${mailbox.id}`;
  let missing: unknown;
  // A long body takes a request of its own.
  const load = async (attachmentId: string): Promise<string | undefined> => {
    try {
      const body = await mailbox.api.attachment(message.id, attachmentId);
      if (body === undefined)
        missing ??= new Refusal(`Gmail did not hand over the body of ${name}. The next sync asks again.`);
      return body;
    } catch (error) {
      missing = error;
      return undefined;
    }
  };
  const decoded = await decodeMessage(message, load, (field, error) =>
    gmail.context.warn(
      `The field "${field}" of ${name} could not be made (${messageOf(error).slice(0, 200)}). The message is delivered without it; "payload" holds what Gmail gave.`,
    ),
  );
  const record: Stub = { ...message, ...decoded };
  return { records: [record], missing };
}
