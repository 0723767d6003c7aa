// For an archive that has erased someone. A quote does not name the author of the message that it is from.
import type { Telegram } from "./client.ts";
import type { Chat } from "./dialogs.ts";
import { markedId } from "./peers.ts";
import type { MessageData, Post } from "./records/message.ts";

/** Has core learn whose the quoted message is. `fetch` gets one of the same chat. */
export async function findQuoted(
  { context: { erasure } }: Telegram,
  chat: Chat,
  { message: { replyTo } }: Post,
  fetch: (id: number) => Promise<MessageData | undefined>,
): Promise<void> {
  if (!erasure || replyTo?.className !== "MessageReplyHeader") return;
  const { quoteText, replyToMsgId: id, replyToPeerId, replyFrom } = replyTo;
  if (!quoteText || !id) return;
  const chat_id = replyToPeerId ? markedId(replyToPeerId) : chat.id;
  if (chat_id === chat.id) {
    const unknown = { kind: "message", key: [chat_id, String(id)], streams: ["messages"] };
    await erasure.findOut(unknown, async () => erasure.sift("messages", (await fetch(id)) ?? {}));
  } else if (replyFrom?.fromId) {
    erasure.sift("messages", { chat_id, id, sender_id: markedId(replyFrom.fromId) });
  }
}
