import { list, type Stream } from "@gapless/core";
import { archivesOf, THREADS_PER_PAGE, threadsPage } from "../archives.ts";
import type { Discord } from "../client.ts";
import { ThreadRecord } from "../records.ts";
import { selectionOf } from "../selection.ts";

export const threads: Stream<Discord> = list({
  name: "threads",
  description: "The threads and forum posts of the selected channels, active and archived.",
  record: ThreadRecord,
  primaryKey: ["id"],
  async parents(discord: Discord) {
    const { homes, active, loose } = await selectionOf(discord);
    const known = new Map([...active, ...loose].map(({ thread }) => [thread.id, thread]));
    const archives = homes.flatMap((home) => archivesOf(home));
    return [undefined, ...archives].map((archive) => ({ archive, known }));
  },
  identify: ({ archive }) => archive ?? { id: "active", name: "the active threads" },
  pageSize: THREADS_PER_PAGE,
  async page(discord, token, { archive, known }, { size }) {
    if (!archive) return { records: [...known.values()] };
    const page = await threadsPage(discord, archive, token, size);
    // One that was archived a moment ago is in both listings.
    return { ...page, records: page.records.filter(({ id }) => !known.has(id)) };
  },
});
