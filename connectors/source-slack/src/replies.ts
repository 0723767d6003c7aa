// Reading a thread a page at a time, so that one of any length takes little memory.
import { type Reading, type SomeRecords, SystemError } from "@gapless/core";
import * as z from "zod";
import type { Slack } from "./client.ts";
import { comparedId, comparedTime } from "./comparing.ts";
import type { Channel } from "./conversation.ts";
import { SlackFailure } from "./errors.ts";
import { type MessageData, Messages, recordsOf } from "./history.ts";
import { changedAt, isMessage, type Message } from "./message.ts";
import { editedAt, microseconds, positionOf, timeOf, tsIn, tsOf } from "./timestamps.ts";

// One more than a page of history holds.
const LARGEST_PAGE = 1000;

const Answer = Messages.extend({ has_more: z.boolean().nullish() });

/** The replies still to read lie strictly between these. Unlike a cursor, they can be stored. */
interface Bounds {
  oldest: string;
  latest: string | undefined;
}

interface Replies {
  /** As the thread shows it, so that its `reply_count` matches the replies. */
  parent: Message;
  /** Oldest first. */
  replies: Message[];
  hasMore: boolean;
  hasUnreadable: boolean;
}

/** For a thread whose parent has aged out. Nothing lists it, so only this request can show that it is gone. */
export function oldThreadPage(
  parent: Message,
  reading: Reading<Slack, Channel>,
): Promise<SomeRecords<MessageData>> {
  return threadPage(parent, reading).catch((error: unknown) => {
    const cause = error instanceof Error ? error.cause : undefined;
    if (!(cause instanceof SlackFailure && cause.code === "thread_not_found")) throw error;
    reading.service.oldThreads.forget(reading.partition, parent);
    return { records: [] };
  });
}

export async function threadPage(
  listed: Message,
  reading: Reading<Slack, Channel>,
): Promise<SomeRecords<MessageData>> {
  const { service: slack, partition: channel, since = 0, hiddenSince, from, compared } = reading;
  const onlyNew = since > 0 && hiddenSince === undefined;
  // Given only `oldest`, Slack starts from the old end, so the first page names one too.
  const start = onlyNew
    ? tsOf(microseconds.positionAt(Math.min(since, compared?.since ?? since)) - 1n)
    : listed.ts;
  const limit = slack.oldThreads.limitFor(listed);
  const [place = start, latest] = from?.split(" ") ?? [];
  const oldest = limit && positionOf(limit) > positionOf(place) ? limit : place;
  const page = await fetchReplies(listed, { oldest, latest }, reading);
  slack.sightings.noteAuthors(page.replies);
  slack.oldThreads.note(channel, page.replies.slice(-1));

  const isCompared = (message: Message): boolean =>
    compared?.wants(comparedId(message), comparedTime(message)) === true;
  const isChanged = (reply: Message): boolean =>
    timeOf(reply.ts) >= since || editedAt(reply) >= (hiddenSince ?? Infinity);
  // The history brings the broadcasts of an old thread.
  const isOwn = (reply: Message): boolean =>
    limit ? reply.subtype !== "thread_broadcast" : slack.broadcasts.take("thread", reply, channel);
  const changed = page.replies.filter((reply) => isCompared(reply) || (isChanged(reply) && isOwn(reply)));
  // Only an edit of its own makes an old parent young enough to store.
  const isParentWanted = limit
    ? editedAt(page.parent) >= since
    : changedAt(page.parent) >= since || isCompared(page.parent);
  const hasParent = from === undefined && isParentWanted;
  const records = recordsOf(hasParent ? [page.parent, ...changed] : changed, reading);
  const next = page.hasMore ? placeAfter(page, { oldest, latest }) : undefined;
  if (!page.hasUnreadable) return { records, next };
  const problem = `Slack lists a reply in thread ${listed.ts} of ${channel.name} without a readable ts.`;
  // One that is left out of a comparison would pass for deleted.
  if (next === undefined || compared?.ids.size) return { records, missing: new SystemError(problem) };
  // Setting the thread aside here would hold back its later pages.
  slack.context.leaveOut(
    { id: `a reply in thread ${listed.ts} of ${channel.name}` },
    `${problem} It is left out.`,
  );
  return { records, next };
}

function placeAfter({ parent, replies }: Replies, { oldest, latest }: Bounds): string {
  const [first, last] = [replies[0], replies.at(-1)];
  if (!first || !last)
    throw new SystemError("Slack says that the thread has more replies, but gives none of them.");
  // Slack does not promise which end comes first. After a page with the last reply, the rest is older.
  const goesBack = latest !== undefined || last.ts === tsIn(parent.latest_reply);
  return goesBack ? `${oldest} ${first.ts}` : last.ts;
}

async function fetchReplies(
  listed: Message,
  bounds: Bounds,
  { service: slack, partition: channel, size }: Reading<Slack, Channel>,
): Promise<Replies> {
  const args = { channel: channel.id, ts: listed.ts, ...bounds, include_all_metadata: true };
  const [above, below] = [positionOf(bounds.oldest), bounds.latest ? positionOf(bounds.latest) : undefined];
  const isWithin = ({ ts }: Message): boolean =>
    ts !== listed.ts && positionOf(ts) > above && (below === undefined || positionOf(ts) < below);
  const cursors = new Set<string>();
  let hasUnreadable = false;
  for (let cursor: string | undefined; ; ) {
    const answer = await slack.api.call(
      "conversations.replies",
      () => ({ ...args, cursor, limit: size.isReduced ? size.current : LARGEST_PAGE }),
      Answer,
      { subject: `thread ${listed.ts} in ${channel.name}`, size },
    );
    const messages = answer.messages.filter(isMessage);
    hasUnreadable ||= messages.length < answer.messages.length;
    const replies = messages.filter(isWithin).sort((a, b) => Number(positionOf(a.ts) - positionOf(b.ts)));
    cursor = answer.response_metadata?.next_cursor || undefined;
    // A page without a reply, such as one of the parent alone, gives no place to go on from. Its cursor does.
    if (replies.length === 0 && cursor && !cursors.has(cursor)) {
      cursors.add(cursor);
      continue;
    }
    const parent = { ...listed, ...messages.find(({ ts }) => ts === listed.ts) };
    return { parent, replies, hasMore: Boolean(cursor || answer.has_more), hasUnreadable };
  }
}
