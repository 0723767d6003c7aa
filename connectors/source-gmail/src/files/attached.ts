// A message's attached files, whose attachment ids can expire.
import { Refusal } from "@gapless/core";
import type { Message } from "../answers.ts";
import type { Mailbox } from "../mailbox.ts";
import { filesById, type Part } from "../mime/parts.ts";

export interface AttachedFile {
  /** The part's id, or its place where Gmail gives none. */
  id: string;
  part: Part;
  /** `readPart` gives nothing where an id is refused. It is then given the part from a new fetch of the message. */
  read<T>(readPart: (part: Part) => Promise<T | undefined>): Promise<T | "deleted" | "unavailable">;
}

export function attachedTo(
  { api }: Mailbox,
  messageId: string,
  message: Message | undefined,
): AttachedFile[] {
  // One new fetch renews the ids of all its files.
  let latest = filesById(message);
  return [...latest].map(([id, part]) => ({
    id,
    part,
    async read(readPart) {
      const content = await readPart(latest.get(id) ?? part);
      if (content !== undefined) return content;
      const again = await api.message(messageId, "full");
      if (!again) return "deleted";
      latest = filesById(again);
      const renewed = latest.get(id);
      return (renewed && (await readPart(renewed))) ?? "unavailable";
    },
  }));
}

export function notHandedOver(
  mailbox: Mailbox,
  messageId: string,
  partId: string | null | undefined,
): Refusal {
  return new Refusal(
    `Gmail did not hand over part "${partId}" of message ${messageId} in ${mailbox.id}. The next sync asks again.`,
  );
}
