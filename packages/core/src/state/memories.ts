// Facts that a connector keeps between syncs, and that several of its streams share.
import * as z from "zod";
import { type JsonObject, objectsIn } from "../json.ts";

type Entries = [key: string, value: string][];

/** By name. Entries are pairs, since any text can be a key and their order is the connector's to use. */
export const SavedMemories: z.ZodType<Record<string, Entries>> = z.record(
  z.string(),
  z.array(z.tuple([z.string(), z.string()])),
);

/** Airbyte stores only the states of streams, so each stream that uses a memory holds a copy of it. */
export class Memories {
  readonly #saved = new Map<string, Record<string, Entries>>();
  readonly #open = new Map<string, { streams: readonly string[]; entries: Map<string, string> }>();
  readonly #states: ReadonlyMap<string, JsonObject>;

  constructor(states: ReadonlyMap<string, JsonObject> = new Map()) {
    this.#states = states;
    // A state that does not fit is refused by its own stream.
    for (const [stream, { memory }] of states)
      this.#saved.set(stream, SavedMemories.safeParse(memory).data ?? {});
  }

  /** Joins the copies. Where they differ, the stream that is named last is believed. */
  open(name: string, streams: readonly string[]): Map<string, string> {
    const memory = this.#open.get(name) ?? {
      streams,
      entries: new Map(streams.flatMap((stream) => this.#saved.get(stream)?.[name] ?? [])),
    };
    this.#open.set(name, memory);
    return memory.entries;
  }

  /** Of the partitions that the last sync read. */
  partitionNames(): [id: string, name: string][] {
    const partitions = [...this.#states.values()].flatMap(({ partitions }) => objectsIn(partitions));
    return partitions.flatMap(({ id, name, isUnlisted }): [string, string][] =>
      typeof id === "string" && typeof name === "string" && !isUnlisted ? [[id, name]] : [],
    );
  }

  /** What a stream's state is to hold. A memory that this sync has not opened stays as it was. */
  copyFor(stream: string): Record<string, Entries> | undefined {
    const copy = { ...this.#saved.get(stream) };
    for (const [name, { streams, entries }] of this.#open)
      if (streams.includes(stream)) copy[name] = [...entries];
    const kept = Object.entries(copy).filter(([, entries]) => entries.length > 0);
    return kept.length > 0 ? Object.fromEntries(kept) : undefined;
  }
}
