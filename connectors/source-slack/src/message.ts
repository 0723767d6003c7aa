// The parts of a message that the connector relies on.
import { isObject } from "@gapless/core";
import { editedAt, isTs, timeOf, tsIn } from "./timestamps.ts";

/** What a message or a file says of who wrote it. */
export type Authored = { id?: unknown } & Partial<
  Record<"user" | "user_profile" | "bot_id" | "bot_profile" | "username", unknown>
>;

/** Only `ts` is checked. The rest is read with care where it is used, so that an odd value costs no record. */
export interface Message extends Authored {
  ts: string;
  thread_ts?: unknown;
  reply_count?: unknown;
  latest_reply?: unknown;
  edited?: unknown;
  subtype?: unknown;
  files?: unknown;
}

export function isMessage(value: unknown): value is Message {
  return isObject(value) && isTs(value.ts);
}

export function changedAt(message: Message): number {
  const latestReply = tsIn(message.latest_reply);
  return Math.max(editedAt(message), latestReply ? timeOf(latestReply) : 0);
}
