// For an archive that has erased someone. A forward does not name the author of what it copies.
import { FILE_STREAM, isObject, type JsonObject, objectsIn, Refusal } from "@gapless/core";
import * as z from "zod";
import { Identified } from "./answers.ts";
import type { Discord } from "./client.ts";
import { Id } from "./snowflakes.ts";

const Original = z.object({ message_id: Id, channel_id: Id });

/** The message that a forward copies. */
export function originalOf(message: unknown): z.input<typeof Original> | undefined {
  if (!isObject(message) || objectsIn(message.message_snapshots).length === 0) return undefined;
  return Original.safeParse(message.message_reference).data;
}

/** Has core learn whose a message is, and whose are those that it forwards. Most take no request. */
export async function findAuthors(discord: Discord, message: JsonObject): Promise<void> {
  const { erasure } = discord.context;
  if (!erasure?.sift("messages", message)) return;
  for (const original of [message, message.referenced_message].flatMap((each) => originalOf(each) ?? [])) {
    const { message_id, channel_id } = original;
    const unknown = { kind: "message", key: [message_id], streams: ["messages", FILE_STREAM] };
    await erasure.findOut(unknown, async () => {
      const route = `/channels/${channel_id}/messages/${message_id}` as const;
      try {
        erasure.sift(
          "messages",
          await discord.api.get({ route, subject: `message ${message_id}` }, Identified),
        );
      } catch (error) {
        // It is deleted, or lies where the bot cannot look, so its author can never be known.
        if (!(error instanceof Refusal)) throw error;
      }
    });
  }
}
