// What `keep` reads in the streams' saved states, and writes there. Saving is left to the caller.
import { isObject, type JsonObject, jsonIn } from "@gapless/core";
import { textsAt } from "@gapless/core/erasing";
import { KnownThreads, THREADS_MEMORY } from "@gapless/core/keeping";
import * as z from "zod";
import type { Archive } from "../archive.ts";
import { eachRecord } from "../erase/records.ts";
import { jsonText, memberAt } from "../json-text.ts";
import { type SavedState, stateIn } from "../state.ts";
import type { Ages } from "./ages.ts";
import { timeIn } from "./times.ts";

const WithThreads = z.object({
  memory: z.object({ [THREADS_MEMORY]: z.array(z.tuple([z.string(), z.string()])) }),
});

/** Comes before an erasure. The source then reads that time again, should a later sync ask for it. */
export function markAged(
  { content: { states } }: SavedState,
  streams: readonly string[],
  time: number,
): void {
  for (const name of streams) {
    const saved = states[name] && stateIn(states[name]);
    if (saved)
      states[name] = jsonText({ ...saved, agedBefore: Math.max(time, Number(saved.agedBefore ?? 0)) });
  }
}

/** When the latest sync began, by the service's clock. */
export function lastServiceTime({ content: { states } }: SavedState): number | undefined {
  const times = Object.values(states).map((state) => jsonIn(String(memberAt(state, "lastSync", "at"))));
  const known = times.filter((time) => typeof time === "number");
  return known.length > 0 ? Math.max(...known) : undefined;
}

/** Tells the source of the threads that the archive holds, since it will not list the old ones again. */
export async function noteThreads(archive: Archive, ages: Ages, keptFrom: number): Promise<void> {
  const { states } = archive.state.content;
  for (const [name, declared] of Object.entries(ages)) {
    const { threads } = declared;
    const saved = threads && states[name] && stateIn(states[name]);
    if (!threads || !saved) continue;
    const memory = threadsIn(saved);
    const known = new KnownThreads(memory, keptFrom);
    await eachRecord(archive, name, ({ data }) => {
      const [[partition], [id]] = [textsAt(data, threads.partition), textsAt(data, threads.id)];
      const [began, lastActive] = [Math.floor(Number(id) * 1000), Math.floor(timeIn(data, declared))];
      if (partition && id && Number.isFinite(began + lastActive))
        known.note({ partition, id, began, lastActive });
    });
    states[name] = jsonText(withThreads(saved, memory));
  }
}

/** For a state from which history is read again. It keeps the threads of `saved`, as if none had been read. */
export function withThreadsOf(saved: JsonObject, forgotten: JsonObject): JsonObject {
  const memory = threadsIn(saved);
  const known = new KnownThreads(memory, 0);
  for (const thread of known.all) known.put({ ...thread, read: undefined });
  return withThreads(forgotten, memory);
}

function threadsIn(saved: JsonObject): Map<string, string> {
  return new Map(WithThreads.safeParse(saved).data?.memory[THREADS_MEMORY]);
}

function withThreads(saved: JsonObject, threads: Map<string, string>): JsonObject {
  if (threads.size === 0) return saved;
  return {
    ...saved,
    memory: { ...(isObject(saved.memory) && saved.memory), [THREADS_MEMORY]: [...threads] },
  };
}
