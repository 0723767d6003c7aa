// Turns a page of the mailbox's history into one stream's changes.
import type { Change, ChangePage } from "@gapless/core";
import type { HistoryRecord, Stub } from "../answers.ts";
import type { HistoryPage } from "../gmail-api.ts";
import type { Follower } from "./follower.ts";
import { judge, judgeRecent } from "./selection.ts";

interface Event {
  stub: Stub;
  historyId: string;
  isDeletion: boolean;
}

export async function changesIn<Row>(
  follower: Follower<Row>,
  page: HistoryPage,
  recentAfter: number,
): Promise<ChangePage<Row>> {
  const { mailbox, keyOf } = follower;
  const all = page.records.flatMap((record) => eventsIn(record, follower));
  const { api } = mailbox;
  const recent: Record<string, boolean> = all.some((event) => !event.isDeletion)
    ? await api.shared(
        `recent ${recentAfter} ${page.historyId}`,
        async () => (await api.optional(() => judgeRecent(mailbox, recentAfter))) ?? {},
      )
    : {};
  const possible = all.filter(({ stub, isDeletion }) => isDeletion || recent[stub.id] !== false);

  // A fetch gives the present state, so all of an item's events are served at once, at the last of them.
  const eventsByKey = Map.groupBy(possible, ({ stub }) => keyOf(stub));
  const lastEvents = possible.filter((event) => eventsByKey.get(keyOf(event.stub))?.at(-1) === event);
  const isSelected = async ({ stub, historyId }: Event): Promise<boolean> =>
    recent[stub.id] ??
    api.shared(`verdict ${stub.id} ${historyId}`, async () =>
      judge(mailbox, await api.messageOutline(stub.id)),
    );

  const changes = lastEvents.map(
    (last, index): Change<Row> => ({
      async records() {
        if (last.isDeletion) return follower.afterDeletion(last.stub);
        const events = eventsByKey.get(keyOf(last.stub)) ?? [];
        for (const event of new Map(events.map((event) => [event.stub.id, event])).values()) {
          if (event.isDeletion) return follower.afterDeletion(event.stub);
          if (await isSelected(event)) return follower.fetch(event.stub, event.historyId);
        }
        return [];
      },
      token: lastEvents[index + 1]?.historyId === last.historyId ? undefined : last.historyId,
      kept: follower.kept(keyOf(last.stub)),
    }),
  );
  return { changes, token: page.historyId, more: page.more };
}

function eventsIn<Row>(record: HistoryRecord, { mailbox, followsLabels }: Follower<Row>): Event[] {
  const { messagesAdded, labelsAdded, labelsRemoved, messagesDeleted } = record;
  const matters = (added: string[], removed: string[]): boolean =>
    followsLabels || mailbox.filter.mayLetIn(added, removed);
  const toEvent = ({ id, threadId }: Stub, isDeletion: boolean): Event => ({
    stub: { id, threadId },
    historyId: record.id,
    isDeletion,
  });
  return [
    ...[
      ...messagesAdded,
      ...labelsAdded.filter(({ labelIds }) => matters(labelIds ?? [], [])),
      ...labelsRemoved.filter(({ labelIds }) => matters([], labelIds ?? [])),
    ].map(({ message }) => toEvent(message, false)),
    ...messagesDeleted.map(({ message }) => toEvent(message, true)),
  ];
}
