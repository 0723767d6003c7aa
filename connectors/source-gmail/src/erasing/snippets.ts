// For an archive that has erased someone. A listed thread has a snippet and no sender, so each thread is looked into
// once, and again when it changes. State keeps the span of history ids in which that is done.
import { type Erasure, higher, jsonIn, lower } from "@gapless/core";
import * as z from "zod";
import { messagesOf, type Stub } from "../answers.ts";
import type { Site } from "../tracking/follower.ts";
import { isErased } from "./senders.ts";

type Listed = Stub & Partial<Record<"historyId" | "snippet", string | undefined>>;

/** A thread whose snippet may be an erased person's, at its history id. */
interface Open {
  id: string;
  at: bigint;
}

/** In each mailbox and sync. At the default quota they take over a minute. */
const MOST_LOOKS = 200;

const HistoryId = z
  .string()
  .regex(/^\d+$/)
  .transform((digits) => BigInt(digits));
const Looked = z.object({
  /** A digest of whom it was looked for, and in which selection of threads. */
  terms: z.string(),
  oldest: HistoryId,
  newest: HistoryId,
  /** The threads inside the span that could not be read. */
  failed: z.array(z.string()),
});
type Looked = z.output<typeof Looked>;

/** Leaves the snippet out of each thread that is still to be looked into. Core clears those of the threads that are theirs. */
export async function withSafeSnippets(site: Site, erasure: Erasure, threads: Listed[]): Promise<Listed[]> {
  const { gmail, mailbox } = site;
  const memory = gmail.context.memory("threads looked into", ["threads"]);
  const terms = erasure.editionFor(JSON.stringify(mailbox.filter.scope));
  const saved = Looked.safeParse(jsonIn(memory.get(mailbox.id) ?? "")).data;
  const doubted = threads.filter(
    ({ id, snippet }) => snippet && !erasure.hasItem("thread", [mailbox.id, id]),
  );
  const open = oldestFirst(doubted);
  const top = open.at(-1)?.at ?? 0n;
  const before = saved?.terms === terms ? saved : { terms, oldest: top + 1n, newest: top, failed: [] };

  const due = dueAmong(open, before);
  const outcomes = await Promise.all(due.map(({ id }) => lookInto(site, erasure, id)));
  const passed = due.map(({ at }) => at);
  const looked = {
    terms,
    oldest: passed.reduce(lower, before.oldest),
    newest: passed.reduce(higher, before.newest),
    failed: due.filter((_, index) => !outcomes[index]).map(({ id }) => id),
  };
  memory.set(
    mailbox.id,
    JSON.stringify({ ...looked, oldest: `${looked.oldest}`, newest: `${looked.newest}` }),
  );

  const unknown = new Set(doubted.map(({ id }) => id));
  for (const thread of open)
    if (isInside(thread, looked) && !looked.failed.includes(thread.id)) unknown.delete(thread.id);
  if (unknown.size > 0)
    gmail.context.warn(
      `Snippets are left out of ${unknown.size} of the threads of ${mailbox.id}, since they may be from an erased person's mail. Each sync looks into up to ${MOST_LOOKS} threads.`,
    );
  return threads.map((thread) => (unknown.has(thread.id) ? { ...thread, snippet: undefined } : thread));
}

function oldestFirst(threads: Listed[]): Open[] {
  return threads
    .flatMap(({ id, historyId }) => {
      const at = HistoryId.safeParse(historyId).data;
      return at === undefined ? [] : { id, at };
    })
    .sort((a, b) => Number(a.at - b.at));
}

function isInside({ at }: Open, { oldest, newest }: Looked): boolean {
  return at >= oldest && at <= newest;
}

/** The span grows outwards, upwards first, and never ends between two threads that share a history id. */
function dueAmong(open: Open[], looked: Looked): Open[] {
  const again = open.filter((thread) => isInside(thread, looked) && looked.failed.includes(thread.id));
  const inTurn = [
    ...open.filter(({ at }) => at > looked.newest),
    ...open.filter(({ at }) => at < looked.oldest).reverse(),
  ];
  const taken = new Set(inTurn.slice(0, Math.max(0, MOST_LOOKS - again.length)).map(({ at }) => at));
  return [...again, ...inTurn.filter(({ at }) => taken.has(at))];
}

/** Answers whether it is known now whose the thread's mails are. */
async function lookInto(site: Site, { hasMentions }: Erasure, id: string): Promise<boolean> {
  const { api } = site.mailbox;
  const hasLooked = await api.optional(async () => {
    const messages = messagesOf(await api.thread(id, hasMentions ? "full" : "metadata"));
    for (const message of messages) await isErased(site, { ...message, threadId: id });
    return messages.length > 0;
  });
  return hasLooked ?? false;
}
