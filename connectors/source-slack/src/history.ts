// Reading a channel's history, which `channel_messages` and `threads` both do.
import type { Page, PageRequest } from "@gapless/core";
import * as z from "zod";
import { NextCursor } from "./api.ts";
import { type Channel, LARGEST_PAGE, type Slack } from "./client.ts";
import { editedAt, positionOf, Ts, timeOf, tsOf } from "./timestamps.ts";

const Message = z.object({
  ts: Ts,
  thread_ts: Ts.nullish(),
  reply_count: z.number().nullish(),
  latest_reply: Ts.nullish(),
  edited: z.object({ ts: Ts.optional() }).nullish(),
});
export type Message = z.input<typeof Message>;

export const Messages = z.object({
  messages: z.array(Message),
  has_more: z.boolean(),
  is_limited: z.boolean().nullish(),
  response_metadata: NextCursor,
});

// Given only `oldest`, Slack starts from the old end. A bound from the local clock could cut off new messages.
const FAR_FUTURE = "9999999999.000000";

export async function historyPage(
  slack: Slack,
  channel: Channel,
  request: PageRequest,
): Promise<Page<Message>> {
  await channel.enter();
  const { olderThan, newerThan, token } = request;
  // The message at the gap's lower edge is asked for too: on a limited plan it proves that nothing is withheld.
  const oldest = newerThan ? newerThan - 1n : undefined;
  const page = await history(slack, channel, {
    latest: olderThan,
    oldest,
    cursor: token,
    limit: LARGEST_PAGE,
  });
  const items = page.messages;
  const cursor = page.response_metadata?.next_cursor;
  if (page.has_more || cursor) {
    // Cursors expire, so paging goes by time wherever a page has moved it.
    const advanced = !token && items.some(({ ts }) => olderThan === undefined || positionOf(ts) < olderThan);
    return { items, token: advanced ? undefined : cursor };
  }
  if (!page.is_limited || (await reachesBelow(slack, channel, request, items))) return { items, end: true };
  return {
    items,
    stuck:
      "This workspace's plan withholds older messages (is_limited). Their gap stays open, and is filled if the plan is upgraded.",
  };
}

/** Whether a message at or below the gap's lower edge is visible, so that nothing in the gap can be withheld. */
async function reachesBelow(
  slack: Slack,
  channel: Channel,
  { newerThan, olderThan }: PageRequest,
  items: Message[],
): Promise<boolean> {
  if (newerThan === undefined) return false;
  // An empty head closes nothing, so it needs no proof.
  if (olderThan === undefined && items.length === 0) return true;
  if (items.some(({ ts }) => positionOf(ts) <= newerThan)) return true;
  const below = await history(slack, channel, { latest: newerThan + 1n, limit: 1 });
  return below.messages.length > 0 || !below.is_limited;
}

function history(
  slack: Slack,
  channel: Channel,
  query: {
    latest: bigint | undefined;
    oldest?: bigint | undefined;
    cursor?: string | undefined;
    limit: number;
  },
): Promise<z.input<typeof Messages>> {
  const args = {
    ...query,
    channel: channel.id,
    latest: query.latest === undefined ? FAR_FUTURE : tsOf(query.latest),
    oldest: query.oldest === undefined ? undefined : tsOf(query.oldest),
    include_all_metadata: true,
  };
  return slack.context.share(["channel_messages", "threads"], JSON.stringify(args), () =>
    slack.api.call("conversations.history", args, Messages, channel.name),
  );
}

export function changedAt(message: Message): number {
  return Math.max(editedAt(message), message.latest_reply ? timeOf(message.latest_reply) : 0);
}

export function messageRecord(
  message: Message,
  channel: Channel,
): Message & { channel_id: string; float_ts: number } {
  return { ...message, channel_id: channel.id, float_ts: Number(message.ts) };
}
