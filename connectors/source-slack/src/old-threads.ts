// Slack shows a reply only through its parent. Under `keep` no history is read below the limit, so the threads
// whose parents lie there are remembered, and asked for their recent replies one by one.
import type { Page, PageRequest, Saved, SourceContext } from "@gapless/core";
import {
  isAgedOut,
  type Kept,
  type KnownThread,
  KnownThreads,
  keptIn,
  THREADS_MEMORY,
} from "@gapless/core/keeping";
import type { Config } from "./config.ts";
import type { Channel } from "./conversation.ts";
import type { Message } from "./message.ts";
import { microseconds, positionOf, timeOf, tsIn, tsOf } from "./timestamps.ts";

const STREAM = "threads";
const DAY_MS = 86_400_000;
const CLOCK_TOLERANCE_MS = 5000;

type Read = NonNullable<KnownThread["read"]>;

export class OldThreads {
  readonly #config: Config;
  readonly #context: SourceContext;
  readonly #kept: Kept | undefined;
  #askedAt = Number.NaN;

  constructor(config: Config, context: SourceContext) {
    this.#config = config;
    this.#context = context;
    this.#kept = context.isSelected(STREAM) ? keptIn(config) : undefined;
  }

  get #memory(): Map<string, string> {
    return this.#context.memory(THREADS_MEMORY, [STREAM]);
  }

  get #known(): KnownThreads {
    return new KnownThreads(this.#memory, this.#kept?.from ?? 0);
  }

  /** Where a thread's replies are read from, if its parent is too old to be kept. */
  limitFor(parent: Message): string | undefined {
    const from = this.#kept?.from ?? -Infinity;
    return timeOf(parent.ts) < from ? tsOf(microseconds.positionAt(from) - 1n) : undefined;
  }

  /** Every thread is noted while it is young, since none is listed once it is old. A reply names its parent. */
  note(channel: Channel, messages: readonly Message[]): void {
    if (!this.#kept) return;
    const known = this.#known;
    for (const { ts, thread_ts, latest_reply } of messages) {
      const id = tsIn(thread_ts);
      if (!id || timeOf(id) < (this.#kept.startDate ?? 0)) continue;
      const lastActive = Math.max(timeOf(ts), timeOf(tsIn(latest_reply) ?? ts));
      known.note({ partition: channel.id, id, began: timeOf(id), lastActive });
    }
  }

  forget(channel: Channel, parent: Message): void {
    this.#known.forget(channel.id, parent.ts);
  }

  /**
   * Gives each channel the old threads that this sync asks about: those that were active within the look-back, and
   * as many of the stalest as rechecking allows. From here on core keeps them until they are read.
   */
  withRevisits(channels: Channel[], saved: Saved): Channel[] {
    const kept = this.#kept;
    if (!kept) this.#memory.clear();
    if (!kept) return channels;
    const known = this.#known;
    const now = Math.floor(this.#context.serviceTime());
    this.#askedAt = now;
    const readable = new Set(channels.filter(({ refusal }) => !refusal).map(({ id }) => id));
    const old = known.all.flatMap((thread) => {
      const read = isAgedOut(thread.began, kept)
        ? readOf(thread, saved, { from: kept.from, now })
        : undefined;
      known.put({ ...thread, read });
      return read && readable.has(thread.partition) ? [{ ...thread, read }] : [];
    });
    const { lookback_window: days, recheck_pages_per_sync: rechecks } = this.#config;
    const isActive = ({ lastActive, read }: (typeof old)[number]): boolean =>
      days > 0 && lastActive >= read.since - days * DAY_MS;
    const stalest = old
      .filter((thread) => !isActive(thread))
      .sort((a, b) => a.read.since - b.read.since || b.lastActive - a.lastActive);
    const due = [...old.filter(isActive), ...stalest.slice(0, rechecks)];
    for (const thread of due) known.put({ ...thread, read: { since: now, hiddenSince: now } });
    const byChannel = Map.groupBy(due, ({ partition }) => partition);
    return channels.map((channel) => ({
      ...channel,
      revisits: byChannel.get(channel.id)?.map(({ id, read }) => ({
        position: positionOf(id),
        name: `thread ${id} in ${channel.name}`,
        ...read,
      })),
    }));
  }

  /** Answers from memory where core asks for an old parent's position, in order to read its thread. */
  page(channel: Channel, { olderThan, now }: PageRequest): Page<Message> | undefined {
    const parent = olderThan === undefined ? undefined : { ts: tsOf(olderThan - 1n), reply_count: 1 };
    if (!parent || !this.limitFor(parent)) return undefined;
    const thread = this.#known.get(channel.id, parent.ts);
    // Core's time lies on a whole second, so that an edit is not on both sides of it.
    if (thread && thread.read?.since === this.#askedAt)
      this.#known.put({ ...thread, read: { since: now, hiddenSince: now } });
    return { items: thread ? [parent] : [], end: true };
  }
}

/** A thread that has just aged out was read as far as its parent's last pass. A time that is still to come proves nothing. */
function readOf(thread: KnownThread, saved: Saved, { from, now }: { from: number; now: number }): Read {
  const read = thread.read ?? saved.lastRead(thread.partition, positionOf(thread.id));
  const believed = (time = from): number => (time > now + CLOCK_TOLERANCE_MS ? from : Math.max(time, from));
  return { since: believed(read?.since), hiddenSince: believed(read?.hiddenSince) };
}
