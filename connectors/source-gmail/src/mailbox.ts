// One user's mail, as the config selects it.
import type { Partition } from "@gapless/core";
import type { Checked } from "@gapless/google";
import type { Profile, Stub } from "./answers.ts";
import type { Access } from "./fetching/access.ts";
import type { Fetcher } from "./fetching/fetcher.ts";
import type { Bounds, Filter } from "./filter.ts";
import { type GmailApi, PAGE_SIZE } from "./gmail-api.ts";

export interface Mailbox extends Partition {
  api: GmailApi;
  fetcher: Fetcher;
  access: Access;
  /** From the start of the run, before any listing, so its historyId misses nothing. */
  profile: Profile;
  filter: Filter;
  /** A warning for each label that the query still gives by an old name. */
  lostToQuery: ReadonlyMap<string, string>;
  /** By Gmail's clock. */
  openedAt: number;
  /** The newest mail that search did not know when this was first asked. */
  unindexed(): Promise<Stub[]>;
}

const MOST_UNINDEXED = 20;

/** Every selected message or thread within the bounds. Gmail ANDs labels, so each takes a search of its own. */
export async function findAll(
  { api, filter }: Mailbox,
  kind: "messages" | "threads",
  bounds: Bounds,
): Promise<Checked<Stub>> {
  return merged(await Promise.all(filter.searches(bounds).map((search) => api.search(kind, search))));
}

export function merged(listings: readonly Checked<Stub>[]): Checked<Stub> {
  const byId = new Map(listings.flatMap(({ items }) => items.map((item) => [item.id, item])));
  return { items: [...byId.values()], odd: listings.flatMap(({ odd }) => odd) };
}

/** For a listing that proves nothing if one of its entries cannot be used. */
export function allOf({ items, odd }: Checked<Stub>): Stub[] {
  if (odd[0]) throw odd[0].attempt.error;
  return items;
}

/** Mail from just before the first sync is in no history, and search may not know it yet. A plain listing does. */
export async function findUnindexed(api: GmailApi, filter: Filter): Promise<Stub[]> {
  const missing: Stub[] = [];
  for (const search of filter.searches({})) {
    const plain = await api.search("messages", { ...search, q: undefined }, MOST_UNINDEXED);
    if (plain.items.length === 0) continue;
    const searched = await api.search("messages", { ...search, q: "after:1" }, PAGE_SIZE);
    const known = new Set(searched.items.map(({ id }) => id));
    missing.push(...plain.items.filter(({ id }) => !known.has(id)));
  }
  return missing;
}
