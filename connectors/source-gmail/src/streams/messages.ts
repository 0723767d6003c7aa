import { deletedNow, field, messageOf, type Records, Refusal } from "@gapless/core";
import type { Message, Stub } from "../answers.ts";
import { decodeHeaders, decodeMessage, type OnFailure } from "../mime/decode.ts";
import {
  apiHeaderFields,
  apiMessageFields,
  decodedFields,
  decodedHeaderFields,
  trackedFields,
} from "../records.ts";
import type { Site } from "../tracking/follower.ts";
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
  need: "full",
  importsAirbyteState: true,
  async fetch(site, stub, version) {
    const message = await site.mailbox.fetcher.get(stub, { need: "full", version });
    return message ? withDecodedFields(site, message) : [];
  },
  afterDeletion: deletion,
});

export const messagesHeaders = tracked({
  name: "messages_headers",
  description:
    "The sender, recipients, subject and date of each message, and deletions. It costs a third of a whole message.",
  record: object({ ...apiHeaderFields, ...decodedHeaderFields, ...trackedFields }),
  primaryKey: ["id"],
  hasLabels: true,
  need: "metadata",
  async fetch(site, stub, version): Promise<Stub[]> {
    const message = await site.mailbox.fetcher.get(stub, { need: "metadata", version });
    return message ? [{ ...message, ...decodeHeaders(message, warningOf(site, message)) }] : [];
  },
  afterDeletion: deletion,
});

function warningOf({ gmail, mailbox }: Site, { id }: Stub): OnFailure {
  return (field, error) =>
    gmail.warnOfEach(
      `The field "${field}" of message ${id} in ${mailbox.id} could not be made (${messageOf(error).slice(0, 200)}). The message is delivered without it; "payload" holds what Gmail gave.`,
      `The field "${field}" could not be made for further messages either. It is null in their records.`,
    );
}

async function withDecodedFields(site: Site, message: Message): Promise<Records<Stub>> {
  const { mailbox } = site;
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
  const decoded = await decodeMessage(message, load, warningOf(site, message));
  const record: Stub = { ...message, ...decoded };
  return { records: [record], missing };
}
