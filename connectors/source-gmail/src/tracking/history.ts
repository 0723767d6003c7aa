// Turns a page of the mailbox's history into one stream's changes.
import type { Change } from "@gapless/core";
import { type HistoryRecord, type Message, type MessageChange, messagesOf, type Stub } from "../answers.ts";
import type { HistoryPage } from "../history-page.ts";
import { findAll, type Mailbox } from "../mailbox.ts";
import type { Follower } from "./follower.ts";
import { judge, judgeRecent } from "./selection.ts";

interface Event {
  stub: Stub;
  historyId: string;
  isDeletion: boolean;
  /** It has changed the labels of a mail, and cannot have let it in. */
  isRelabelling?: boolean;
}

interface Terms {
  /** In epoch seconds. */
  recentAfter: number;
  /** How many records the batch has room for. */
  limit: number;
  /** Up to this history id, listings have brought everything but the deletions. */
  listedUpTo: string | undefined;
  tokenAt(historyId: string): string;
}

/** The note of a change that is set aside, and that concerned labels alone. */
export const RELABELLED = "relabelled";

export async function changesIn<Row>(
  follower: Follower<Row>,
  page: HistoryPage,
  terms: Terms,
): Promise<Change<Row>[]> {
  const { mailbox } = follower;
  const { api } = mailbox;
  const all = await eventsOf(follower, page, terms);
  const recent: Record<string, boolean> = all.some((event) => !event.isDeletion)
    ? await api.shared(
        `recent ${terms.recentAfter} ${page.historyId}`,
        async () => (await api.optional(() => judgeRecent(mailbox, terms.recentAfter))) ?? {},
      )
    : {};
  const possible = all.filter(({ stub, isDeletion }) => isDeletion || recent[stub.id] !== false);

  // A fetch gives the present state, so all of an item's events are served at once, at the last of them.
  const eventsByKey = Map.groupBy(possible, ({ stub }) => follower.keyOf(stub));
  const lastEvents = possible.filter(
    (event) => eventsByKey.get(follower.keyOf(event.stub))?.at(-1) === event,
  );
  const stubsOf = (events: Event[]): Stub[] =>
    events.filter((each) => !each.isDeletion).map(({ stub }) => stub);
  const inReach = stubsOf(lastEvents.slice(0, follower.reach(terms.limit)));
  await follower.requireAccess(stubsOf(lastEvents));
  const version = page.historyId;
  follower.expect(inReach, version);

  const unjudged = inReach.filter(({ id }) => recent[id] === undefined);
  const outlineOf = outlinesOf(mailbox, unjudged);
  async function isSelected(stub: Stub): Promise<boolean> {
    const verdict =
      recent[stub.id] ??
      (await api.shared(`verdict ${stub.id} ${version}`, async () => judge(mailbox, await outlineOf(stub))));
    if (!verdict) follower.forget(stub, version);
    return verdict;
  }

  return lastEvents.map((last, index) => {
    const key = follower.keyOf(last.stub);
    const events = eventsByKey.get(key) ?? [];
    const isRelabelled = events.every(({ isRelabelling }) => isRelabelling);
    return {
      async records() {
        if (last.isDeletion) return follower.afterDeletion(last.stub);
        await follower.requireAccess();
        for (const { stub, isDeletion } of new Map(events.map((event) => [event.stub.id, event])).values()) {
          if (isDeletion) return follower.afterDeletion(stub);
          if (!(await isSelected(stub))) continue;
          return isRelabelled ? follower.refresh(stub, version) : follower.fetch(stub, version);
        }
        return [];
      },
      token: lastEvents[index + 1]?.historyId === last.historyId ? undefined : terms.tokenAt(last.historyId),
      kept: { ...follower.kept(key), note: isRelabelled ? RELABELLED : undefined },
    };
  });
}

async function eventsOf<Row>(follower: Follower<Row>, page: HistoryPage, terms: Terms): Promise<Event[]> {
  const { mailbox } = follower;
  // Each save of a draft adds a message and deletes the last. One that came and went was never delivered.
  const added = page.records.flatMap(({ messagesAdded }) => messagesAdded.map(({ message }) => message));
  const drafts = new Set(
    added.filter((message) => mailbox.filter.isExcludedDraft(message)).map(({ id }) => id),
  );
  for (const { message, labelIds } of page.records.flatMap(({ labelsRemoved }) => labelsRemoved))
    if (labelIds?.includes("DRAFT")) drafts.delete(message.id);

  const events = page.records
    .flatMap((record) => eventsIn(record, follower))
    .filter(({ stub }) => !drafts.has(stub.id))
    .filter(({ isDeletion, historyId }) => isDeletion || BigInt(historyId) > BigInt(terms.listedUpTo ?? -1));
  if (!page.hasOdd) return events;
  const { items } = await findAll(mailbox, "messages", { after: terms.recentAfter });
  // They share the place of the first event, which cannot be passed without them.
  const historyId = events[0]?.historyId ?? page.historyId;
  return [...items.map((stub) => ({ stub, historyId, isDeletion: false })), ...events];
}

function eventsIn<Row>(record: HistoryRecord, { mailbox, followsLabels }: Follower<Row>): Event[] {
  const { messagesAdded, labelsAdded, labelsRemoved, messagesDeleted } = record;
  const toEvent = ({ message: { id, threadId } }: MessageChange): Event => ({
    stub: { id, threadId },
    historyId: record.id,
    isDeletion: false,
  });
  const ofLabels = (change: MessageChange, added: string[], removed: string[]): Event[] => {
    const isRelabelling = !mailbox.filter.mayLetIn(added, removed);
    return followsLabels || !isRelabelling ? [{ ...toEvent(change), isRelabelling }] : [];
  };
  return [
    ...messagesAdded.map(toEvent),
    ...labelsAdded.flatMap((change) => ofLabels(change, change.labelIds ?? [], [])),
    ...labelsRemoved.flatMap((change) => ofLabels(change, [], change.labelIds ?? [])),
    ...messagesDeleted.map((change) => ({ ...toEvent(change), isDeletion: true })),
  ];
}

/** Gets the labels and dates of these messages, by thread where that costs less. */
function outlinesOf({ api }: Mailbox, stubs: Stub[]): (stub: Stub) => Promise<Message | undefined> {
  const byThread = Map.groupBy(stubs, ({ threadId }) => threadId);
  const threads = new Map<string, Promise<Message[]>>();
  return async ({ id, threadId }) => {
    const singly = (byThread.get(threadId)?.length ?? 0) * api.priceOf("messages", "minimal");
    if (!threadId || singly <= api.priceOf("threads", "minimal")) return api.message(id, "minimal");
    const messages =
      threads.get(threadId) ?? api.optional(() => api.thread(threadId, "minimal")).then(messagesOf);
    threads.set(threadId, messages);
    return (await messages).find((message) => message.id === id) ?? api.message(id, "minimal");
  };
}
