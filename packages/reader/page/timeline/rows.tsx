// A timeline's entries, with its days and its gaps between them.
import type { VNode } from "preact";
import type { Gap, ShownEntry, Timeline } from "../../src/browse/answers.ts";
import type { Address } from "../address.tsx";
import { Entry } from "../entry/entry.tsx";
import { fullDate, localMidnight, period } from "../wording.ts";

const SAME_TURN_MS = 5 * 60_000;

const dayOf = ({ time, meeting }: ShownEntry): string =>
  fullDate(meeting?.isAllDay ? localMidnight(time) : time);

export function rowsOf(
  { entries, gaps, hasOlder, hasNewer, conversation }: Timeline,
  address: Address,
  isThread: boolean,
): VNode[] {
  // A mailbox's gaps are its own, and would else stand at the head of each of its threads.
  const hasOwnGaps = conversation.kind !== "mail thread";
  const gapsIn = (after: number, upTo: number): VNode[] =>
    gaps
      .filter(({ to }) => (to ?? Infinity) > after && (to ?? Infinity) <= upTo)
      .map((gap) => <GapRow key={JSON.stringify(gap)} {...gap} />);
  const rows: VNode[] = [];
  let before: ShownEntry | undefined;
  for (const entry of entries) {
    const isOpening = !before && !hasOlder && hasOwnGaps;
    const missing = before || isOpening ? gapsIn(before?.time ?? -Infinity, entry.time) : [];
    const isNewDay = !before || dayOf(before) !== dayOf(entry);
    rows.push(...missing);
    if (isNewDay)
      rows.push(
        <h3 key={`day ${entry.id}`} class="day">
          {dayOf(entry)}
        </h3>,
      );
    const goesOn = !isNewDay && missing.length === 0 && before !== undefined && continues(before, entry);
    rows.push(
      <Entry
        key={entry.id}
        entry={entry}
        address={address}
        conversationName={conversation.name}
        isInThread={isThread}
        goesOn={goesOn}
      />,
    );
    before = entry;
  }
  return hasNewer || !hasOwnGaps ? rows : [...rows, ...gapsIn(before?.time ?? -Infinity, Infinity)];
}

function continues(before: ShownEntry, entry: ShownEntry): boolean {
  const isChat = [before, entry].every(
    ({ kind, replyTo, deletedAt }) => kind === "message" && !replyTo && deletedAt === null,
  );
  return isChat && before.author.name === entry.author.name && entry.time - before.time < SAME_TURN_MS;
}

function GapRow(gap: Gap): VNode {
  return gap.stream ? (
    <p class="gap slight">
      Some may be missing: the stream <code>{gap.stream}</code> is not synced {period(gap)}.
    </p>
  ) : (
    <p class="gap">
      <b>A gap.</b> Not synced yet: {period(gap)}.
    </p>
  );
}
