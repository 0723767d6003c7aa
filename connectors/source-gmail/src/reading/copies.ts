// What the copies of a mail, and of a thread, have in common in every mailbox.
import { hash } from "node:crypto";
import type { DecodedHeaders } from "../mime/decode.ts";

/** "Re:" and "Fwd:" as the common mail programs write them in several languages. */
const PREFIXES = /^(?:\s*(?:re|fwd?|aw|wg|sv|vs|tr|rv|enc)\s?(?:\[\d+\])?:)+/i;
/** A mailing list puts its name in the subject. */
const LIST_NAME = /\[[^[\]]*\]/g;

export function withoutPrefixes(subject: string): string {
  return subject.replace(PREFIXES, "").trim();
}

function topicOf(subject: string | null): string {
  return withoutPrefixes((subject ?? "").replace(LIST_NAME, "")).replace(/\s+/g, " ");
}

function digestOf(...parts: unknown[]): string {
  return hash("sha256", JSON.stringify(parts), "base64url").slice(0, 22);
}

/** Some bulk senders give many mails one Message-ID. The body and the sender are no help, since lists rewrite both. */
export function mailKey({ rfc_message_id, date, subject, to }: DecodedHeaders): string | undefined {
  const recipients = to?.map(({ address }) => address?.toLowerCase()).sort();
  return rfc_message_id ? digestOf(rfc_message_id, date, topicOf(subject), recipients) : undefined;
}

/** Gmail starts a new thread where a reply changes the subject. */
export function threadKey(headers: DecodedHeaders): string | undefined {
  const root = headers.references?.[0] ?? headers.in_reply_to?.[0] ?? headers.rfc_message_id;
  return root ? digestOf(root, topicOf(headers.subject)) : undefined;
}
