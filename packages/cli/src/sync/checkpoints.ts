import { type CatalogStream, describeStream, type SavedState, unreadIn } from "@gapless/archive";
import { forgetHistory, type JsonObject } from "@gapless/core";
import * as z from "zod";
import type { Message } from "../messages.ts";

/** A source's state between syncs. It changes the archive's document, and leaves saving that to the caller. */
export interface Checkpoints {
  /** Has a stream's history read again. It gives false if there was none. */
  forget(stream: CatalogStream): boolean;
  /** What the source gets as `--state`. */
  resume(isReread: boolean): unknown;
  /** Takes a STATE message that the destination has acknowledged. Only its line has every digit. */
  keep(message: Message, line: string): void;
  /** Follows the last state. */
  close?(results: readonly StreamResult[], hasSucceeded: boolean): void;
  leftToRead(stream: string): LeftToRead;
}

export interface StreamResult {
  name: string;
  status: string;
  records: number;
}

export interface LeftToRead {
  gaps: number | null;
  set_aside?: number;
}

const OwnState = z.object({
  stream: z.object({
    stream_descriptor: z.object({ name: z.string() }),
    stream_state: z.record(z.string(), z.unknown()),
  }),
});

/** For a source that is built on Gapless's core, whose state holds ranges. */
export function rangeCheckpoints({ content: { states } }: SavedState, streams: CatalogStream[]): Checkpoints {
  return {
    forget({ name }) {
      const saved = states[name];
      if (saved) states[name] = forgetHistory(name, saved);
      return saved !== undefined;
    },
    // A list's state only says what is set aside, so that its failure is an error once.
    resume: (isReread) =>
      streams.flatMap(({ name }) => {
        const saved = states[name];
        const stream_state = saved && isReread ? forgetHistory(name, saved) : saved;
        return stream_state
          ? [{ type: "STREAM", stream: { stream_descriptor: { name }, stream_state } }]
          : [];
      }),
    keep({ state }) {
      const stream = OwnState.safeParse(state).data?.stream;
      if (stream) states[stream.stream_descriptor.name] = stream.stream_state;
    },
    leftToRead: (name) => leftToRead(name, states[name]),
  };
}

function leftToRead(name: string, state: JsonObject | undefined): LeftToRead {
  const coverage = state && describeStream(name, state, true);
  if (!coverage) return { gaps: null };
  // No number of further syncs closes the gaps of the others.
  const readable = coverage.partitions.filter(({ refusal, isUnlisted }) => !refusal && !isUnlisted);
  const gaps =
    coverage.partitions.length > 0 ? readable.reduce((sum, { gaps }) => sum + gaps.length, 0) : null;
  const unread = unreadIn(coverage).filter(({ unlisted }) => !unlisted);
  return unread.length > 0 ? { gaps, set_aside: unread.length } : { gaps };
}
