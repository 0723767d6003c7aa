// Makes up for expired history. Every thread and message names its own last change, and the
// listing of threads shows that for 500 at a time, so only what has changed is fetched.
import type { Change, ChangePage } from "@gapless/core";
import type { Stub, ThreadOutline } from "../answers.ts";
import { findAll, type Mailbox } from "../mailbox.ts";
import type { Follower } from "./follower.ts";

export interface CatchUp {
  /** The history id that expired, and the one to go on from afterwards. */
  from: string;
  to: string;
  /** Suspects go in falling order of rank. Those from this one upwards are done. */
  doneTo?: string | undefined;
}

interface Suspect {
  stub: Stub;
  isRecent: boolean;
  isInChangedThread: boolean;
}

const SEPARATOR = "/";

/** Gives nothing for a plain history id. */
export function readCatchUp(token: string): CatchUp | undefined {
  const [from = "", to, doneTo] = token.split(SEPARATOR);
  return to === undefined ? undefined : { from, to, doneTo };
}

export async function catchUp<Row>(
  follower: Follower<Row>,
  { from, to, doneTo }: CatchUp,
  recentAfter: number,
): Promise<ChangePage<Row>> {
  const { mailbox, keyOf } = follower;
  const { api } = mailbox;
  const suspects = await api.shared(`suspects ${from} ${recentAfter}`, () =>
    findSuspects(mailbox, from, recentAfter),
  );
  const outlines = new Map<string, Promise<ThreadOutline | undefined>>();

  async function hasChanged({ stub, isRecent, isInChangedThread }: Suspect): Promise<boolean> {
    const { threadId } = stub;
    if (!threadId || (isInChangedThread && (isRecent || follower.isOfThreads))) return true;
    const outline =
      outlines.get(threadId) ?? api.shared(`outline ${threadId}`, () => api.threadOutline(threadId));
    outlines.set(threadId, outline);
    const message = (await outline)?.messages?.find(({ id }) => id === stub.id);
    return message !== undefined && hasChangedSince(message, from);
  }

  const changes = [...Map.groupBy(suspects, ({ stub }) => keyOf(stub))]
    // Recent mail goes first.
    .map(([key, group]) => ({ key, group, rank: `${Number(group.some(({ isRecent }) => isRecent))}${key}` }))
    .filter(({ rank }) => doneTo === undefined || rank < doneTo)
    .sort((a, b) => (a.rank < b.rank ? 1 : -1))
    .map(
      ({ key, group, rank }): Change<Row> => ({
        async records() {
          for (const suspect of group) if (await hasChanged(suspect)) return follower.fetch(suspect.stub, to);
          return [];
        },
        token: [from, to, rank].join(SEPARATOR),
        kept: follower.kept(key),
      }),
    );
  return { changes, token: to, more: true };
}

/** The selected messages in threads that have changed, and all that are dated since the last sync. */
async function findSuspects(mailbox: Mailbox, from: string, recentAfter: number): Promise<Suspect[]> {
  const [threads, messages, recent] = await Promise.all([
    findAll(mailbox, "threads", {}),
    findAll(mailbox, "messages", {}),
    findAll(mailbox, "messages", { after: recentAfter }),
  ]);
  const changed = new Set(threads.filter((thread) => hasChangedSince(thread, from)).map(({ id }) => id));
  const recentIds = new Set(recent.map(({ id }) => id));
  return messages
    .map((stub) => ({
      stub,
      isRecent: recentIds.has(stub.id),
      isInChangedThread: !stub.threadId || changed.has(stub.threadId),
    }))
    .filter(({ isRecent, isInChangedThread }) => isRecent || isInChangedThread);
}

/** A history id that is missing counts as later: fetching again is the safe mistake. */
function hasChangedSince({ historyId }: Stub & { historyId?: unknown }, since: string): boolean {
  return typeof historyId !== "string" || !/^\d+$/.test(historyId) || BigInt(historyId) > BigInt(since);
}
