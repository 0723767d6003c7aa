// Cuts a mailbox into windows of time. Its listing has no dates and is only roughly sorted, so
// a batch is safe only if it works through everything between two seconds.
import type { PageRequest } from "@gapless/core";
import type { Stub } from "../answers.ts";
import { type Bounds, secondOf } from "../filter.ts";
import { PAGE_SIZE } from "../gmail-api.ts";
import { findAll, type Mailbox } from "../mailbox.ts";

export interface Window {
  stubs: Stub[];
  /** The window's oldest second. Absent where it reaches the end of the gap. */
  reached?: number | undefined;
}

const MOST_UNINDEXED = 20;
const MOST_LOOKS_FOR_AN_EDGE = 3;

/** The newest window of a gap, of about as many messages as the batch has room for. */
export async function nextWindow(mailbox: Mailbox, request: PageRequest, term?: string): Promise<Window> {
  const after = request.newerThan === undefined ? undefined : Number(request.newerThan);
  const before = request.olderThan === undefined ? undefined : Number(request.olderThan);
  const gap = { after, before, term };
  if (request.whole) return { stubs: await within(mailbox, gap) };

  const size = Math.min(PAGE_SIZE, request.limit);
  const samples = await Promise.all(
    mailbox.filter.searches(gap).map((search) => mailbox.api.search("messages", search, size)),
  );
  const partial = samples.filter(({ isAll }) => !isAll);
  if (partial.length === 0)
    return {
      stubs: await within(
        mailbox,
        gap,
        samples.flatMap(({ items }) => items),
      ),
    };

  const edges = await Promise.all(partial.map(({ items }) => secondOfLast(mailbox, items)));
  const newest = (before ?? Infinity) - 1;
  const oldest = (after ?? -1) + 1;
  const edge = Math.max(...edges);
  // Where the sample gives no usable date, halving the gap still makes progress.
  const middle = Math.floor((oldest + Math.min(newest, mailbox.api.now() / 1000)) / 2);
  const reached = edge <= newest ? edge : middle;
  if (reached <= oldest) return { stubs: await within(mailbox, gap) };
  return { stubs: await within(mailbox, { ...gap, after: reached - 1 }), reached };
}

async function secondOfLast({ api }: Mailbox, stubs: Stub[]): Promise<number> {
  for (const { id } of stubs.slice(-MOST_LOOKS_FOR_AN_EDGE).reverse()) {
    const outline = await api.optional(() => api.messageOutline(id));
    if (outline) return secondOf(outline);
  }
  return Infinity;
}

/** A message whose date cannot be read counts as later, so that its own fetch says what is wrong. */
async function isUpTo({ api }: Mailbox, { id }: Stub, second: number): Promise<boolean> {
  const outline = await api.optional(() => api.messageOutline(id));
  return outline !== undefined && secondOf(outline) <= second;
}

/** The messages strictly between the bounds, whether or not Gmail's operators include their own second. */
async function within(mailbox: Mailbox, bounds: Bounds, listed?: Stub[]): Promise<Stub[]> {
  const stubs = listed ?? (await findAll(mailbox, "messages", bounds));
  const { after, before, term } = bounds;
  const outside = new Set<string>();
  if (after !== undefined && stubs.length > 0) {
    // The next window lists these too. A look at the date is cheaper than a second fetch.
    const shared = await findAll(mailbox, "messages", { after, before: after + 1, term });
    await Promise.all(
      shared.map(async (stub) => {
        if (await isUpTo(mailbox, stub, after)) outside.add(stub.id);
      }),
    );
  }
  const inside = stubs.filter(({ id }) => !outside.has(id));
  const wasSearched = after !== undefined && !term && !mailbox.filter.query;
  return before === undefined && wasSearched
    ? [...inside, ...(await unindexed(mailbox, stubs, after))]
    : inside;
}

/** Mail from just before the first sync is in no history, and search may not know it yet. A plain listing does. */
async function unindexed(mailbox: Mailbox, found: Stub[], after: number): Promise<Stub[]> {
  const { api, filter } = mailbox;
  const ids = new Set(found.map(({ id }) => id));
  const missing: Stub[] = [];
  for (const search of filter.searches({})) {
    for (const stub of (await api.search("messages", { ...search, q: undefined }, MOST_UNINDEXED)).items) {
      if (ids.has(stub.id) || (await isUpTo(mailbox, stub, after))) break;
      missing.push(stub);
    }
  }
  return missing;
}
