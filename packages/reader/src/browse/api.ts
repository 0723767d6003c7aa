// Answers the page's questions. None of them awaits, so an index cannot be replaced under one.
import { inflateRawSync } from "node:zlib";
import type { Index } from "../indexing/database.ts";
import { entryWithId } from "../indexing/entries.ts";
import type { EntryRow } from "../indexing/schema.ts";
import { type Hit, parseSearch, search } from "../search/search.ts";
import { excerpt } from "../text/highlights.ts";
import type { Term } from "../text/terms.ts";
import type { ConversationItem, HitItem, Listing, Timeline } from "./answers.ts";
import { conversationsIn, conversationWithId, withLastEntry } from "./conversations.ts";
import { type Shown, shownEntry, versionsOf } from "./entries.ts";
import { gapsOf } from "./gaps.ts";
import { historyStreams, overviewOf, sourceOf } from "./overview.ts";
import { errorOf, type Shelf, type Shelved } from "./shelf.ts";
import { pageOf } from "./timeline.ts";

export class NotFound extends Error {}

const LISTED_ITEMS = 50;
const MOST_LISTED_ITEMS = 2000;
const HIT_CHARACTERS = 280;

export const API = new Map<string, (shelf: Shelf, asked: URLSearchParams) => unknown>([
  ["sources", ({ archives }) => archives.map(sourceOf)],
  ["overview", ({ archives }) => archives.map(overviewOf)],
  ["conversations", conversations],
  ["timeline", timeline],
  ["versions", (shelf, asked) => versionsOf(...askedEntry(shelf, asked))],
  ["html", (shelf, asked) => htmlOf(...askedEntry(shelf, asked))],
  ["search", hits],
]);

export function askedArchive(
  { archives }: Shelf,
  asked: URLSearchParams,
): Shown & Shelved & NonNullable<Shelved["indexed"]> {
  const archive = Number(asked.get("archive") ?? Number.NaN);
  const shelved = archives[archive];
  if (!shelved?.indexed) throw new NotFound((shelved && errorOf(shelved)) ?? "There is no such archive.");
  return { ...shelved, ...shelved.indexed, at: archive };
}

function askedEntry(shelf: Shelf, asked: URLSearchParams): [Shown, EntryRow] {
  const shown = askedArchive(shelf, asked);
  const row = entryWithId(shown.index, asked.get("entry") ?? "");
  if (!row) throw new NotFound("The archive has no such entry.");
  return [shown, row];
}

function wholeNumber(text: string | null): number | undefined {
  return /^-?\d{1,15}$/.test(text ?? "") ? Number(text) : undefined;
}

/** `itemsFrom` is asked for one more than is shown, which tells whether the list goes on. */
function listing<Item>(
  asked: URLSearchParams,
  itemsFrom: (skipped: number, count: number) => Item[],
): Listing<Item> {
  const count = Math.min(Math.max(wholeNumber(asked.get("count")) ?? 0, LISTED_ITEMS), MOST_LISTED_ITEMS);
  const items = itemsFrom(Math.max(0, wholeNumber(asked.get("skip")) ?? 0), count + 1);
  return { items: items.slice(0, count), hasMore: items.length > count };
}

function conversations(shelf: Shelf, asked: URLSearchParams): Listing<ConversationItem> {
  const { index } = askedArchive(shelf, asked);
  return listing(asked, (skipped, count) =>
    conversationsIn(index, asked.get("filter") ?? "", skipped, count).map((row) => withLastEntry(index, row)),
  );
}

function timeline(shelf: Shelf, asked: URLSearchParams): Timeline {
  const shown = askedArchive(shelf, asked);
  const conversation = conversationWithId(shown.index, asked.get("conversation") ?? "");
  if (!conversation) throw new NotFound("The archive has no such conversation.");
  const [thread, before, after, entry] = ["thread", "before", "after", "entry"].map(
    (name) => asked.get(name) ?? undefined,
  );
  const place = { before, after, entry, time: wholeNumber(asked.get("time")) };
  const { rows, ...page } = pageOf(shown.index, conversation.number, thread, place);
  return {
    conversation,
    entries: rows.map((row) => shownEntry(shown, row, thread !== undefined)),
    ...page,
    ...gapsOf(historyStreams(shown), thread ?? conversation.partition),
  };
}

function htmlOf({ index }: Shown, { number }: EntryRow): string {
  const row = index.get<{ deflated: Uint8Array }>("SELECT deflated FROM html WHERE entry = ?", number);
  return row ? inflateRawSync(row.deflated).toString() : "";
}

function hits({ archives }: Shelf, asked: URLSearchParams): Listing<HitItem> {
  const all = archives.map(({ indexed }) => indexed?.index);
  const indexes = all.filter((index): index is Index => index !== undefined);
  const { terms, notes, hits } = search(indexes, parseSearch(asked.get("text") ?? ""), asked.has("deleted"));
  const described = (hit: Hit): HitItem => hitItem(hit, all.indexOf(hit.index), terms);
  return {
    ...listing(asked, (skipped, count) => hits.drop(skipped).take(count).map(described).toArray()),
    notes,
  };
}

function hitItem({ index, entry, conversation, author }: Hit, archive: number, terms: Term[]): HitItem {
  const { id, kind, time, title, text, thread, is_folded } = entry;
  return {
    archive,
    source: index.archive.source,
    conversation,
    id,
    thread: is_folded || kind === "page" ? (thread ?? id) : undefined,
    time,
    author,
    title: kind === "mail" && title?.endsWith(conversation.name) ? null : title,
    text: excerpt(text.slice(title?.length), terms, HIT_CHARACTERS),
    isDeleted: entry.deleted_at !== null,
  };
}
