// A thread's position in an archive is the time at which it was archived, in microseconds.
import { lower } from "@gapless/core";
import * as z from "zod";
import type { Channel } from "./answers.ts";
import { snowflakes } from "./snowflakes.ts";

const Dated = z.object({
  thread_metadata: z.object({ archive_timestamp: z.iso.datetime({ offset: true }) }),
});

export interface Placed {
  thread: Channel;
  position: bigint;
}

/** `Date` alone would drop three digits. */
function archivedAt(thread: Channel): bigint | undefined {
  const timestamp = Dated.safeParse(thread).data?.thread_metadata.archive_timestamp;
  if (timestamp === undefined) return undefined;
  const fraction = /\.(\d+)/.exec(timestamp)?.[1] ?? "";
  return BigInt(Date.parse(timestamp)) * 1000n + BigInt(fraction.padEnd(6, "0").slice(3, 6));
}

export function timestampOf(microseconds: bigint): string {
  const rest = String(microseconds % 1000n).padStart(3, "0");
  return new Date(Number(microseconds / 1000n)).toISOString().replace("Z", `${rest}+00:00`);
}

/**
 * Discord may leave out when a thread was archived. Such a thread is placed between its neighbours in
 * the page. The result is empty where the page has no date to go on from, yet more follow.
 */
export function placeInArchive(
  threads: Channel[],
  olderThan: bigint | undefined,
  hasMore: boolean,
): Placed[] {
  const dates = threads.map(archivedAt);
  const isDate = (date: bigint | undefined): boolean => date !== undefined;
  if (hasMore && !dates.some(isDate)) return [];
  return threads.map((thread, index) => {
    const date = dates[index];
    if (date !== undefined) return { thread, position: date };
    const above =
      dates.slice(0, index).findLast(isDate) ?? (olderThan === undefined ? undefined : olderThan - 1n);
    const below = dates.slice(index).find(isDate);
    // The next page begins at the lowest position, so that must not be a guess.
    if (below === undefined && hasMore && above !== undefined) return { thread, position: above };
    // It was archived after its last message, and no earlier than the thread below it.
    const lastActive = BigInt(snowflakes.timeOf(BigInt(thread.last_message_id ?? thread.id)) + 1) * 1000n;
    const earliest = below !== undefined && below >= lastActive ? below + 1n : lastActive;
    return { thread, position: lower(earliest, above ?? earliest) };
  });
}
