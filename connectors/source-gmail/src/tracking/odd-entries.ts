// A listed entry without an id cannot be fetched, and must not be passed over. An item that names its window is set
// aside in its place. Once that window is listed in full, the item brings the mail that the entry may have been.
import { gravest, isObject, type Records } from "@gapless/core";
import type { Stub } from "../answers.ts";
import { LISTED } from "../fetching/fetcher.ts";
import type { Bounds } from "../filter.ts";
import { allOf } from "../mailbox.ts";
import type { Follower } from "./follower.ts";
import { within } from "./windows.ts";

/** It sorts below every id, so that it comes last in its window. */
const MARK = "#";
const MAILS_AT_ONCE = 10;

export function placeholderFor(entry: unknown, { after, before }: Bounds): Stub {
  const threadId = isObject(entry) && typeof entry.threadId === "string" ? entry.threadId.slice(0, 100) : "";
  return { id: [MARK, after, before, threadId].join(" ") };
}

export function isPlaceholder({ id }: Stub): boolean {
  return id.startsWith(MARK);
}

export function nameOfPlaceholder({ id }: Stub): string {
  const [, , , threadId] = id.split(" ");
  return `a listed mail without an id${threadId ? ` (thread ${threadId})` : ""}`;
}

/** Goes on below the id `from`, and leaves out the `listed` keys, which their own window brings. */
export async function mailBehind<Row>(
  follower: Follower<Row>,
  { id }: Stub,
  { from, listed }: { from: string | undefined; listed: ReadonlySet<string> },
): Promise<Records<Row>> {
  const [, after, before, threadId] = id.split(" ");
  const secondIn = (text: string | undefined): number | undefined => (text ? Number(text) : undefined);
  const bounds = { after: secondIn(after), before: secondIn(before), term: follower.stream.term };
  const left = allOf(await within(follower.mailbox, bounds))
    .filter((stub) => (!threadId || stub.threadId === threadId) && (from === undefined || stub.id < from))
    .sort((a, b) => (a.id < b.id ? 1 : -1));
  const records: Row[] = [];
  const errors: unknown[] = [];
  for (const stub of left.slice(0, MAILS_AT_ONCE)) {
    if (listed.has(follower.keyOf(stub))) continue;
    const rows = await follower.read(stub, LISTED);
    records.push(...(Array.isArray(rows) ? rows : rows.records));
    if (!Array.isArray(rows) && rows.missing) errors.push(rows.missing);
  }
  const next = left.length > MAILS_AT_ONCE ? left[MAILS_AT_ONCE - 1]?.id : undefined;
  return { records, next, missing: gravest(errors) };
}
