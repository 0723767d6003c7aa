// For an archive that has erased someone: finds out whose a mail is, where a stream's records do not show it.
import type { Message, Stub } from "../answers.ts";
import { decodeMessage } from "../mime/decode.ts";
import type { Site } from "../tracking/follower.ts";

/** Judges the mail as messages_details would hold it. */
export async function isErased({ gmail, mailbox }: Site, message: Message | undefined): Promise<boolean> {
  const { erasure } = gmail.context;
  if (!erasure || !message) return false;
  if (erasure.hasItem("message", [mailbox.id, message.id])) return true;
  // A long body takes a request of its own, and only a mention can be in it.
  const load = async (attachmentId: string): Promise<string | undefined> =>
    erasure.hasMentions ? mailbox.api.attachment(message.id, attachmentId) : undefined;
  const decoded = await decodeMessage(message, load, () => {});
  return !erasure.sift("messages_details", { mailbox: mailbox.id, ...message, ...decoded });
}

/** The same for a stream that would not otherwise fetch the mail. It shares another stream's request where it can. */
export async function turnsOutErased(site: Site, stub: Stub, version: string): Promise<boolean> {
  const { gmail, mailbox } = site;
  if (!gmail.context.erasure) return false;
  const need = mailbox.api.readersOfWhole.includes("messages_raw") ? "full" : "metadata";
  return isErased(site, await mailbox.fetcher.get(stub, { need, version }));
}
