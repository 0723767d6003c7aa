// Makes up for history that cannot be had. Every thread and message names its own last change, and the
// listing of threads shows that for 500 at a time, so only what has changed is fetched.
import type { Change } from "@gapless/core";
import { type Message, messagesOf, type Stub } from "../answers.ts";
import { findAll } from "../mailbox.ts";
import type { CatchUp } from "./cursor.ts";
import type { Follower, Site } from "./follower.ts";

interface Suspect {
  stub: Stub;
  isRecent: boolean;
  isInChangedThread: boolean;
}

export async function catchUp<Row>(
  follower: Follower<Row>,
  { from, to, doneTo }: CatchUp,
  { recentAfter, limit, tokenAt }: { recentAfter: number; limit: number; tokenAt(rank: string): string },
): Promise<Change<Row>[]> {
  const { api } = follower.mailbox;
  const suspects = await api.shared(`suspects ${from} ${recentAfter}`, () =>
    findSuspects(follower, from, recentAfter),
  );
  const groups = [...Map.groupBy(suspects, ({ stub }) => follower.keyOf(stub))]
    // Recent mail goes first.
    .map(([key, group]) => ({ key, group, rank: `${Number(group.some(({ isRecent }) => isRecent))}${key}` }))
    .filter(({ rank }) => doneTo === undefined || rank < doneTo)
    .sort((a, b) => (a.rank < b.rank ? 1 : -1));
  const isSure = ({ stub, isRecent, isInChangedThread }: Suspect): boolean =>
    !stub.threadId || (isInChangedThread && (isRecent || follower.stream.isOfThreads === true));
  const inReach = groups.slice(0, follower.reach(limit)).flatMap(({ group }) => group);
  const inReachByThread = Map.groupBy(inReach, ({ stub }) => stub.threadId);
  const sure = inReach.filter(isSure).map(({ stub }) => stub);
  await follower.requireAccess(sure);
  follower.expect(sure, to);

  const unchanged = new Map<string, Promise<Set<string>>>();
  /** Where the thread cannot tell, its messages are fetched. */
  async function unchangedIn(threadId: string): Promise<Set<string>> {
    const thread = await api.shared(`outline ${threadId} ${to}`, () =>
      api.optional(() => api.thread(threadId, "minimal")),
    );
    const same = messagesOf(thread).filter((message) => !hasChangedSince(message, from));
    const ids = new Set(same.map(({ id }) => id));
    const stubs = (inReachByThread.get(threadId) ?? []).map(({ stub }) => stub);
    follower.expect(
      stubs.filter(({ id }) => !ids.has(id)),
      to,
    );
    return ids;
  }

  async function hasChanged(suspect: Suspect): Promise<boolean> {
    const { id, threadId } = suspect.stub;
    if (!threadId || isSure(suspect)) return true;
    const ids = unchanged.get(threadId) ?? unchangedIn(threadId);
    unchanged.set(threadId, ids);
    return !(await ids).has(id);
  }

  return groups.map(({ key, group, rank }) => ({
    async records() {
      for (const suspect of group) if (await hasChanged(suspect)) return follower.fetch(suspect.stub, to);
      return [];
    },
    token: tokenAt(rank),
    kept: follower.kept(key),
  }));
}

/** The selected messages in threads that have changed, and all that are dated since the last sync. */
async function findSuspects({ gmail, mailbox }: Site, from: string, recentAfter: number): Promise<Suspect[]> {
  const [threads, messages, recent] = await Promise.all([
    // It only spares looks at single threads.
    mailbox.api.optional(() => findAll(mailbox, "threads", {})),
    findAll(mailbox, "messages", {}),
    findAll(mailbox, "messages", { after: recentAfter }),
  ]);
  for (const { entry } of messages.odd.slice(0, 1)) {
    gmail.context.leaveOut(
      { id: `an entry in the listing of ${mailbox.id}` },
      `The listing of ${mailbox.id} has an entry without an id, whose changes may be missing: ${JSON.stringify(entry).slice(0, 200)}`,
    );
  }
  const unchanged = new Set(
    threads?.items.filter((each) => !hasChangedSince(each, from)).map(({ id }) => id),
  );
  const recentIds = new Set(recent.items.map(({ id }) => id));
  return messages.items
    .map((stub) => ({
      stub,
      isRecent: recentIds.has(stub.id),
      isInChangedThread: !unchanged.has(stub.threadId ?? ""),
    }))
    .filter(({ isRecent, isInChangedThread }) => isRecent || isInChangedThread);
}

/** A history id that is missing counts as later: fetching again is the safe mistake. */
function hasChangedSince({ historyId }: Message, since: string): boolean {
  return typeof historyId !== "string" || !/^\d+$/.test(historyId) || BigInt(historyId) > BigInt(since);
}
