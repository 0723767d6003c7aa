// One page of a mailbox's history, with its entries checked one by one.
import { checkEntries } from "@gapless/google";
import type * as z from "zod";
import { type History, HistoryEntry, type HistoryRecord, MessageChange } from "./answers.ts";

export interface HistoryPage {
  records: HistoryRecord[];
  /** Where the next page, or the next sync, starts. */
  historyId: string;
  more: boolean;
  /** It had an entry that names no message. */
  hasOdd: boolean;
  /** It says nothing, not even where the history stands. */
  isBlank?: boolean;
}

/** Gives nothing once the start has expired. */
export async function readHistory(
  start: string,
  pageAt: (pageToken: string | undefined) => Promise<z.input<typeof History> | undefined>,
  onOdd: (entry: unknown) => void,
): Promise<HistoryPage | undefined> {
  const records: HistoryRecord[] = [];
  const tokens = new Set<string>();
  let hasOdd = false;
  const usable = <Shape extends z.ZodType>(shape: Shape, entries?: unknown[] | null): z.input<Shape>[] => {
    const { items, odd } = checkEntries(shape, entries, "the history");
    if (odd[0] && !hasOdd) onOdd(odd[0].entry);
    hasOdd ||= odd.length > 0;
    return items;
  };

  // A record's id is the next start, so a page token is needed only to get past a page that gives none.
  for (let pageToken: string | undefined; ; ) {
    const page = await pageAt(pageToken);
    if (!page) return undefined;
    for (const entry of usable(HistoryEntry, page.history)) {
      records.push({
        // The id before its own is a safe place to go on from.
        id: entry.id ?? records.at(-1)?.id ?? start,
        messagesAdded: usable(MessageChange, entry.messagesAdded),
        messagesDeleted: usable(MessageChange, entry.messagesDeleted),
        labelsAdded: usable(MessageChange, entry.labelsAdded),
        labelsRemoved: usable(MessageChange, entry.labelsRemoved),
      });
    }
    const last = records.at(-1)?.id ?? start;
    pageToken = page.nextPageToken ?? undefined;
    const isBlank = records.length === 0 && !page.historyId;
    if (!pageToken) return { records, historyId: page.historyId ?? last, more: false, hasOdd, isBlank };
    if (last !== start || tokens.has(pageToken)) return { records, historyId: last, more: true, hasOdd };
    tokens.add(pageToken);
  }
}
