import {
  type CatalogStream,
  describeStream,
  isObjectText,
  jsonText,
  memberAt,
  type SavedState,
  stateIn,
  unreadIn,
  withThreadsOf,
} from "@gapless/archive";
import { forgetHistory, jsonIn } from "@gapless/core";

/** A source's state between syncs. It changes the archive's document, and leaves saving that to the caller. */
export interface Checkpoints {
  /** Has a stream's history read again. It gives false if there was none. */
  forget(stream: CatalogStream): boolean;
  /** What the source gets as `--state`: a value, or a buffer of JSON. */
  resume(isReread: boolean): unknown;
  /** Takes a STATE message that the destination has acknowledged. It comes unparsed, and so with every digit. */
  keep(line: Buffer): void;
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

/** For a source that is built on Gapless's core, whose state holds ranges. */
export function rangeCheckpoints({ content: { states } }: SavedState, streams: CatalogStream[]): Checkpoints {
  const forgotten = (name: string, saved: Buffer): Buffer => {
    const state = stateIn(saved);
    return jsonText(withThreadsOf(state, forgetHistory(name, state)));
  };
  return {
    forget({ name }) {
      const saved = states[name];
      if (saved) states[name] = forgotten(name, saved);
      return saved !== undefined;
    },
    // A list's state only says what is set aside, so that its failure is an error once.
    resume: (isReread) =>
      jsonText(
        streams.flatMap(({ name }) => {
          const saved = states[name];
          const stream_state = saved && isReread ? forgotten(name, saved) : saved;
          return stream_state
            ? [{ type: "STREAM", stream: { stream_descriptor: { name }, stream_state } }]
            : [];
        }),
      ),
    keep(line) {
      const stream = memberAt(line, "state", "stream");
      const name = jsonIn(String(memberAt(stream, "stream_descriptor", "name")));
      const state = memberAt(stream, "stream_state");
      if (typeof name === "string" && isObjectText(state)) states[name] = state;
    },
    leftToRead: (name) => leftToRead(name, states[name]),
  };
}

function leftToRead(name: string, state: Buffer | undefined): LeftToRead {
  const coverage = state && describeStream(name, stateIn(state), true);
  if (!coverage) return { gaps: null };
  // No number of further syncs closes the gaps of the others.
  const readable = coverage.partitions.filter(({ refusal, isUnlisted }) => !refusal && !isUnlisted);
  const gaps =
    coverage.partitions.length > 0 ? readable.reduce((sum, { gaps }) => sum + gaps.length, 0) : null;
  const unread = unreadIn(coverage).filter(({ unlisted }) => !unlisted);
  return unread.length > 0 ? { gaps, set_aside: unread.length } : { gaps };
}
