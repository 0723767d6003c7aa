// Reading a channel's history, which `channel_messages` and `threads` both do.
import {
  FUTURE,
  higher,
  lower,
  type Page,
  type PageRequest,
  type PageSize,
  pageAround,
  type Reading,
} from "@gapless/core";
import { keptIn } from "@gapless/core/keeping";
import * as z from "zod";
import { Items, NextCursor } from "./api.ts";
import { SURELY_SHOWN_MS } from "./broadcasts.ts";
import type { Slack } from "./client.ts";
import type { Channel } from "./conversation.ts";
import { isMessage, type Message } from "./message.ts";
import { microseconds, positionOf, tsOf } from "./timestamps.ts";

export const Messages = z.object({
  messages: Items,
  has_more: z.boolean(),
  is_limited: z.boolean().nullish(),
  response_metadata: NextCursor,
});

/** A page holds 999 messages, so a head has room to show which of a month's threads have new replies. */
export const FREE_LOOKBACK_MS: number = 30 * 86_400_000;

// Given only `oldest`, Slack starts from the old end. A bound from the local clock could cut off new messages.
const FAR_FUTURE = "9999999999.000000";

export async function historyPage(
  slack: Slack,
  channel: Channel,
  request: PageRequest,
): Promise<Page<Message>> {
  await channel.enter();
  const { olderThan, newerThan, token, size } = request;
  // The message at the gap's lower edge is asked for too: on a limited plan it proves that nothing is withheld.
  const edge = newerThan ? newerThan - 1n : undefined;
  const oldest = edge && request.enoughAt !== undefined ? lower(edge, freeLookbackEdge(slack)) : edge;
  const page = await history(slack, channel, { latest: olderThan, oldest, cursor: token }, size);
  const items = page.messages.filter(isMessage);
  notePage(slack, channel, items, page.is_limited);
  if (items.length < page.messages.length) {
    return pageAround(
      page.messages.map((message) => (isMessage(message) ? message : undefined)),
      ({ ts }) => positionOf(ts),
      olderThan,
      `Slack lists a message in ${channel.name} without a readable ts. Its place stays open, and each sync asks again.`,
    );
  }
  const cursor = page.response_metadata?.next_cursor;
  if (page.has_more || cursor) {
    // Cursors expire, so paging goes by time wherever a page has moved it.
    const advanced = !token && items.some(({ ts }) => olderThan === undefined || positionOf(ts) < olderThan);
    return { items, token: advanced ? undefined : cursor };
  }
  // A plan hides the oldest messages, and may not say so. All above a message that is shown is shown too.
  const surelyShown = microseconds.positionAt(slack.context.serviceTime() - SURELY_SHOWN_MS);
  const { isWhole, shownDownTo = FUTURE } = page.is_limited
    ? await reachesBelow(slack, channel, request, items)
    : { isWhole: true, shownDownTo: surelyShown };
  if (isWhole)
    return {
      items,
      end: true,
      shownDownTo: items.map(({ ts }) => positionOf(ts)).reduce(lower, shownDownTo),
    };
  return {
    items,
    stuck:
      "This workspace's plan withholds older messages (is_limited). Their gap stays open, and is filled if the plan is upgraded.",
  };
}

/** The two streams may have backfilled to different depths, and can still share a head that ends here. */
function freeLookbackEdge({ startedAt, context, config }: Slack): bigint {
  const time = Math.max(context.serviceTime(startedAt) - FREE_LOOKBACK_MS - 1000, config.start_date ?? 0);
  return higher(1n, microseconds.positionAt(time) - 2n);
}

function notePage(
  slack: Slack,
  channel: Channel,
  messages: Message[],
  isLimited: boolean | null | undefined,
): void {
  const oldest = messages.at(-1);
  if (oldest) channel.listedDownTo = lower(positionOf(oldest.ts), channel.listedDownTo ?? FUTURE);
  channel.isLimited ||= isLimited === true;
  slack.sightings.noteAuthors(messages);
  slack.oldThreads.note(channel, messages);
}

/**
 * Whether a message at or below the gap's lower edge is visible, so that nothing in the gap can be withheld.
 * `shownDownTo` is set where that took a request, and says how far down its answer shows the history.
 */
async function reachesBelow(
  slack: Slack,
  channel: Channel,
  { olderThan, ...request }: PageRequest,
  items: Message[],
): Promise<{ isWhole: boolean; shownDownTo?: bigint }> {
  const newerThan = request.enoughAt ?? request.newerThan;
  if (newerThan === undefined) return { isWhole: false };
  // An empty head closes nothing, so it needs no proof, unless a deletion may be inferred from it.
  const isEmptyHead = olderThan === undefined && items.length === 0;
  if (isEmptyHead && !slack.config.track_changes) return { isWhole: true };
  if (items.some(({ ts }) => positionOf(ts) <= newerThan)) return { isWhole: true };
  // No plan withholds this much, and under `keep` nothing older is to be asked for.
  const surelyShown = slack.context.serviceTime() - SURELY_SHOWN_MS;
  if ((keptIn(slack.config)?.from ?? 0) > surelyShown) return { isWhole: true, shownDownTo: newerThan };
  const below = await history(slack, channel, { latest: newerThan + 1n });
  if (below.messages.length === 0 && below.is_limited) return { isWhole: isEmptyHead };
  const shown = below.messages.find(isMessage);
  return { isWhole: true, shownDownTo: shown ? positionOf(shown.ts) : newerThan };
}

/** Without a size, it asks for one message. */
function history(
  slack: Slack,
  channel: Channel,
  query: {
    latest: bigint | undefined;
    oldest?: bigint | undefined;
    cursor?: string | undefined;
  },
  size?: PageSize,
): Promise<z.input<typeof Messages>> {
  const args = {
    ...query,
    channel: channel.id,
    latest: query.latest === undefined ? FAR_FUTURE : tsOf(query.latest),
    oldest: query.oldest === undefined ? undefined : tsOf(query.oldest),
    include_all_metadata: true,
  };
  // A page of any size serves both streams.
  return slack.context.share(
    ["channel_messages", "threads"],
    `${size ? "page" : "one"} ${JSON.stringify(args)}`,
    () =>
      slack.api.call("conversations.history", () => ({ ...args, limit: size?.current ?? 1 }), Messages, {
        subject: channel.name,
        size,
      }),
  );
}

export interface MessageData {
  ts: string;
  channel_id: string;
  float_ts: number;
}

/** The records of messages that are to be delivered. */
export function recordsOf(
  messages: Message[],
  { service: slack, partition: channel, since }: Reading<Slack, Channel>,
): MessageData[] {
  // A deleted parent stays as a stub, which would hide the text that was delivered before.
  const worthHaving =
    since === undefined ? messages : messages.filter(({ subtype }) => subtype !== "tombstone");
  return worthHaving.map((message) => {
    slack.sightings.noteFiles(message);
    return { ...message, channel_id: channel.id, float_ts: Number(message.ts) };
  });
}
