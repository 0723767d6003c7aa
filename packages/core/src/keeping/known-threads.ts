// Where replies are found only through their parent, a thread must be remembered to outlive the parent's place in
// the archive. The source notes those that it meets, and the command line those that the archive holds.
import * as z from "zod";
import { jsonIn } from "../json.ts";

/** The name of the memory, in the state of the stream that gives the replies. */
export const THREADS_MEMORY = "threads";

/** Each takes some 90 characters of state. */
const MOST_THREADS = 1000;
/** Sorting them for each new one would cost too much. */
const SLACK_BEFORE_SORTING = 200;

export interface KnownThread {
  partition: string;
  id: string;
  began: number;
  lastActive: number;
  /** Once its parent has aged out: its new replies, and edits to any, are delivered up to these times. */
  read?: { since: number; hiddenSince: number } | undefined;
}

const Times = z.tuple([z.number(), z.number()], z.number());

export class KnownThreads {
  readonly #memory: Map<string, string>;
  readonly #keptFrom: number;

  constructor(memory: Map<string, string>, keptFrom: number) {
    this.#memory = memory;
    this.#keptFrom = keptFrom;
  }

  get all(): KnownThread[] {
    return [...this.#memory.keys()].flatMap((key) => this.#at(key) ?? []);
  }

  get(partition: string, id: string): KnownThread | undefined {
    return this.#at(`${partition} ${id}`);
  }

  note(thread: Omit<KnownThread, "read">): void {
    const known = this.get(thread.partition, thread.id);
    if (known && known.lastActive >= thread.lastActive) return;
    this.put({ ...thread, read: known?.read });
    if (this.#memory.size <= MOST_THREADS + SLACK_BEFORE_SORTING) return;
    const ranked = this.all.sort((a, b) => this.#rankOf(b) - this.#rankOf(a));
    this.#memory.clear();
    for (const each of ranked.slice(0, MOST_THREADS)) this.put(each);
  }

  put({ partition, id, began, lastActive, read }: KnownThread): void {
    const times = [began, lastActive, ...(read ? [read.since, read.hiddenSince] : [])];
    this.#memory.set(`${partition} ${id}`, JSON.stringify(times));
  }

  forget(partition: string, id: string): void {
    this.#memory.delete(`${partition} ${id}`);
  }

  /** The last activity. A young thread counts as if it had begun at the limit, or it would crowd out every old one. */
  #rankOf({ began, lastActive }: KnownThread): number {
    return lastActive - Math.max(0, began - this.#keptFrom);
  }

  #at(key: string): KnownThread | undefined {
    const [partition, id] = key.split(" ");
    const times = Times.safeParse(jsonIn(this.#memory.get(key) ?? "")).data;
    if (!partition || !id || !times) return undefined;
    const [began, lastActive, since, hiddenSince] = times;
    const read = since === undefined ? undefined : { since, hiddenSince: hiddenSince ?? since };
    return { partition, id, began, lastActive, read };
  }
}
