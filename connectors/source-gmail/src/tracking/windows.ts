// Cuts a mailbox into windows of time. Its listing has no dates and is only roughly sorted, so
// a batch is safe only if it works through everything between two seconds.
import type { PageRequest } from "@gapless/core";
import type { Checked } from "@gapless/google";
import { type Stub, secondOf } from "../answers.ts";
import type { Bounds } from "../filter.ts";
import { PAGE_SIZE } from "../gmail-api.ts";
import { findAll, type Mailbox, merged } from "../mailbox.ts";

export interface Window {
  stubs: Stub[];
  /** Mail that search does not know yet, so that the filter has not been applied to it. */
  unindexed: Stub[];
  /** Entries of the listing that name no message. */
  odd: unknown[];
  /** The window's oldest second. Absent where it reaches the end of the gap. */
  reached?: number | undefined;
}

const MOST_LOOKS_FOR_AN_EDGE = 3;

export function boundsOf({ newerThan, olderThan }: PageRequest, term: string | undefined): Bounds {
  const [after, before] = [newerThan, olderThan].map((bound) =>
    bound === undefined ? undefined : Number(bound),
  );
  return { after, before, term };
}

/** The newest window of a gap, of about as many messages as the batch has room for. */
export async function nextWindow(mailbox: Mailbox, request: PageRequest, term?: string): Promise<Window> {
  const gap = boundsOf(request, term);
  // First, so that mail which is indexed in between is found by the search.
  const unknown = gap.before === undefined ? await mailbox.api.optional(mailbox.unindexed) : [];
  const { reached, listed } = request.whole
    ? {}
    : await cut(mailbox, gap, Math.min(PAGE_SIZE, request.limit));
  const { items, odd } = await within(
    mailbox,
    reached === undefined ? gap : { ...gap, after: reached - 1 },
    listed,
  );
  const ids = new Set(items.map(({ id }) => id));
  return {
    stubs: items,
    unindexed: (unknown ?? []).filter(({ id }) => !ids.has(id)),
    odd: odd.map(({ entry }) => entry),
    reached,
  };
}

/** Finds the second down to which a gap has about `size` messages. Of a smaller gap it gives the whole listing. */
async function cut(
  mailbox: Mailbox,
  gap: Bounds,
  size: number,
): Promise<{ reached?: number; listed?: Checked<Stub> }> {
  const { api, filter } = mailbox;
  const samples = await Promise.all(
    filter.searches(gap).map((search) => api.search("messages", search, size)),
  );
  const partial = samples.filter(({ isAll }) => !isAll);
  if (partial.length === 0) return { listed: merged(samples) };

  const edges = await Promise.all(partial.map(({ items }) => secondOfLast(mailbox, items)));
  const newest = (gap.before ?? Infinity) - 1;
  const oldest = (gap.after ?? -1) + 1;
  const edge = Math.max(...edges);
  // Where the sample gives no usable date, halving the gap still makes progress.
  const middle = Math.floor((oldest + Math.min(newest, api.now() / 1000)) / 2);
  const reached = edge < Infinity && edge <= newest ? edge : middle;
  return reached <= oldest ? {} : { reached };
}

async function dateOf({ api }: Mailbox, { id }: Stub): Promise<number | undefined> {
  return secondOf(await api.optional(() => api.message(id, "minimal")));
}

async function secondOfLast(mailbox: Mailbox, stubs: Stub[]): Promise<number> {
  for (const stub of stubs.slice(-MOST_LOOKS_FOR_AN_EDGE).reverse()) {
    const second = await dateOf(mailbox, stub);
    if (second !== undefined) return second;
  }
  return Infinity;
}

/** The messages strictly between the bounds, whether or not Gmail's operators include their own second. */
export async function within(
  mailbox: Mailbox,
  bounds: Bounds,
  listed?: Checked<Stub>,
): Promise<Checked<Stub>> {
  const { items, odd } = listed ?? (await findAll(mailbox, "messages", bounds));
  const { after, term } = bounds;
  const outside = new Set<string>();
  if (after !== undefined && items.length > 0) {
    // The next window lists these too. A look at the date is cheaper than a second fetch.
    const shared = await mailbox.api.optional(() =>
      findAll(mailbox, "messages", { after, before: after + 1, term }),
    );
    await Promise.all(
      (shared?.items ?? []).map(async (stub) => {
        // One whose date cannot be read counts as inside, so that its own fetch says what is wrong.
        if (((await dateOf(mailbox, stub)) ?? Infinity) <= after) outside.add(stub.id);
      }),
    );
  }
  return { items: items.filter(({ id }) => !outside.has(id)), odd };
}
