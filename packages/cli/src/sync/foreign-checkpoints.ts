// The state of a source that we know nothing about. It is kept and handed back as Airbyte's platform does.
import {
  type CatalogStream,
  Descriptor,
  type ForeignArchive,
  type ForeignStream,
  isIncremental,
  labelOf,
} from "@gapless/archive";
import { ConfigError } from "@gapless/core";
import * as z from "zod";
import { parseExactly } from "../exact-json.ts";
import type { KnownSecrets } from "../source/known-secrets.ts";
import type { Checkpoints, LeftToRead, StreamResult } from "./checkpoints.ts";
import type { Selection } from "./streams.ts";

const Anything = z.unknown().optional();
const Entry = z.object({ stream_descriptor: Descriptor, stream_state: Anything });
type Entry = z.output<typeof Entry>;

const StateMessage = z.object({
  state: z.object({
    type: z.string().nullish(),
    stream: Entry.nullish(),
    global: z.object({ shared_state: Anything, stream_states: z.array(Entry).nullish() }).nullish(),
    data: Anything,
  }),
});

const State = z.object({
  type: z.enum(["STREAM", "GLOBAL", "LEGACY"]),
  /** A global state's shared part, or the whole of a legacy one. */
  shared: Anything,
  entries: z.array(Entry),
});
type State = z.output<typeof State>;
const NO_STATE: State = { type: "STREAM", entries: [] };

export class ForeignCheckpoints implements Checkpoints {
  readonly #archive: ForeignArchive;
  readonly #known: KnownSecrets;
  readonly #incremental: CatalogStream[];
  readonly #discovered: Map<string, CatalogStream>;
  readonly #selected: Set<CatalogStream>;
  #state: State = NO_STATE;

  constructor(
    archive: ForeignArchive,
    selection: Selection,
    known: KnownSecrets,
    warn: (text: string) => void,
  ) {
    const { streams, unselected } = selection;
    this.#archive = archive;
    this.#known = known;
    this.#incremental = streams.filter(isIncremental);
    this.#selected = new Set(streams);
    // Some sources leave the namespace out of a state.
    const all = [...unselected, ...streams];
    this.#discovered = new Map([
      ...all.map((stream) => [stream.name, stream] as const),
      ...all.map((stream) => [labelOf(stream), stream] as const),
    ]);
    for (const stream of streams) {
      const sync_mode = isIncremental(stream) ? "incremental" : "full_refresh";
      this.#note(labelOf(stream), { sync_mode, status: "started", records: 0 });
    }
    const text = archive.state ? known.unseal(archive.state) : JSON.stringify(NO_STATE);
    if (text === undefined)
      warn(
        "The source's state held a secret or a variable that has since changed, so its history is read again.",
      );
    else this.#state = stateIn(text);
  }

  forget(stream: CatalogStream): boolean {
    const { type, entries } = this.#state;
    // A position that all streams share cannot be turned back for one of them.
    const kept = type === "STREAM" ? entries.filter((entry) => this.#streamOf(entry) !== stream) : [];
    if (type === "STREAM" && kept.length === entries.length) return false;
    this.#set({ type: "STREAM", entries: kept });
    return true;
  }

  resume(isReread: boolean): unknown {
    if (isReread) for (const stream of this.#incremental) this.forget(stream);
    if (this.#incremental.length === 0) return undefined;
    const { type, shared } = this.#state;
    const entries = this.#state.entries.filter((entry) => this.#isResumed(entry));
    if (type === "LEGACY") return shared;
    if (type === "GLOBAL") return [{ type, global: { shared_state: shared, stream_states: entries } }];
    return entries.length > 0 ? entries.map((stream) => ({ type, stream })) : undefined;
  }

  keep(line: Buffer): void {
    const state = StateMessage.safeParse(parseExactly(String(line))).data?.state;
    if (!state || this.#incremental.length === 0) return;
    const { stream, global, data } = state;
    const type = state.type ?? (stream ? "STREAM" : global ? "GLOBAL" : "LEGACY");
    if (type === "STREAM" && stream) this.#keepEntry(stream);
    else if (type === "GLOBAL" && global) {
      const entries = (global.stream_states ?? []).filter((entry) => this.#isResumed(entry));
      this.#set({ type, shared: global.shared_state, entries });
    } else if (type === "LEGACY") this.#set(isAbsent(data) ? NO_STATE : { type, shared: data, entries: [] });
  }

  close(results: readonly StreamResult[], hasSucceeded: boolean): void {
    for (const result of results) {
      const isWhole = hasSucceeded && result.status === "complete";
      this.#note(result.name, { ...result, ...(isWhole && { completed_at: new Date().toISOString() }) });
    }
    // The last state may hold a new token that we were told of only afterwards.
    this.#set(this.#state);
  }

  leftToRead(): LeftToRead {
    return { gaps: null };
  }

  #keepEntry(entry: Entry): void {
    if (!this.#isResumed(entry)) return;
    const label = labelOf(entry.stream_descriptor);
    const others = (this.#state.type === "STREAM" ? this.#state.entries : []).filter(
      (other) => labelOf(other.stream_descriptor) !== label,
    );
    this.#set({ type: "STREAM", entries: isAbsent(entry.stream_state) ? others : [...others, entry] });
  }

  /**
   * A full refresh starts anew in every sync. Given its last state, a source would find nothing left to send,
   * and that nothing would replace the list. A state that is no stream's is the source's own business.
   */
  #isResumed(entry: Entry): boolean {
    const stream = this.#streamOf(entry);
    return !stream || (this.#selected.has(stream) && isIncremental(stream));
  }

  #streamOf({ stream_descriptor }: Entry): CatalogStream | undefined {
    return this.#discovered.get(labelOf(stream_descriptor)) ?? this.#discovered.get(stream_descriptor.name);
  }

  #set(state: State): void {
    this.#state = state;
    this.#archive.state = this.#known.seal(JSON.stringify(state));
    const withState = new Set(state.entries.map((entry) => labelOf(this.#streamOf(entry) ?? { name: "" })));
    for (const stream of this.#archive.streams) {
      const isCovered = state.type !== "STREAM" || withState.has(stream.name);
      stream.has_state = stream.sync_mode === "incremental" && isCovered;
    }
  }

  #note(name: string, changes: Partial<ForeignStream>): void {
    const { streams } = this.#archive;
    const known = streams.find((stream) => stream.name === name);
    if (known) Object.assign(known, changes);
    else streams.push({ name, sync_mode: "", has_state: false, status: "", records: 0, ...changes });
  }
}

function isAbsent(value: unknown): boolean {
  return value === undefined || value === null;
}

function stateIn(text: string): State {
  try {
    return State.parse(parseExactly(text));
  } catch {
    throw new ConfigError(
      "The source's state in _gapless/state.json is damaged. Restore an earlier copy, or delete it to sync from the start.",
    );
  }
}
