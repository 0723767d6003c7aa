// One user's mail, as the config selects it.
import type { Partition } from "@gapless/core";
import type { Profile, Stub } from "./answers.ts";
import type { Bounds, Filter } from "./filter.ts";
import type { GmailApi } from "./gmail-api.ts";

export interface Mailbox extends Partition {
  api: GmailApi;
  /** From the start of the run, before any listing, so its historyId misses nothing. */
  profile: Profile;
  filter: Filter;
  /** By Gmail's clock. */
  openedAt: number;
}

/** Every selected message or thread within the bounds. Gmail ANDs labels, so each takes a search of its own. */
export async function findAll(
  { api, filter }: Mailbox,
  kind: "messages" | "threads",
  bounds: Bounds,
): Promise<Stub[]> {
  const found = await Promise.all(filter.searches(bounds).map((search) => api.search(kind, search)));
  return [...new Map(found.flatMap(({ items }) => items.map((item) => [item.id, item]))).values()];
}
