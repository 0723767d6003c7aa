// The stretch of a timeline that is loaded. It grows at one end, and past a bound shrinks at the other.
import { useRef, useState } from "preact/hooks";
import type { Timeline } from "../../src/browse/answers.ts";
import { ask, useAnswer, type Values } from "../requests.ts";

export type End = "older" | "newer";

export interface Pages {
  timeline: Timeline | undefined;
  error: Error | undefined;
  retry(): void;
  load(end: End): void;
}

const MOST_ENTRIES = 400;

/** `opening` says where in the timeline to start. */
export function usePages(values: Values, opening: Values): Pages {
  const first = useAnswer<Timeline>("timeline", { ...values, ...opening });
  const [grown, setGrown] = useState<Timeline>();
  const [error, setError] = useState<Error>();
  /** The stretch that is being added to. */
  const growing = useRef<Timeline>(null);
  const timeline = grown ?? first.answer;

  function load(end: End): void {
    if (!timeline?.[end === "older" ? "hasOlder" : "hasNewer"] || growing.current === timeline) return;
    growing.current = timeline;
    const { entries } = timeline;
    const place = end === "older" ? { before: entries[0]?.cursor } : { after: entries.at(-1)?.cursor };
    ask<Timeline>("timeline", { ...values, ...place }).then(
      (page) => setGrown(joined(timeline, page, end)),
      setError,
    );
  }
  const retry = (): void => {
    growing.current = null;
    setError(undefined);
  };
  return { timeline, error: first.error ?? error, retry: first.error ? first.retry : retry, load };
}

function joined(loaded: Timeline, page: Timeline, end: End): Timeline {
  const isCut = loaded.entries.length + page.entries.length > MOST_ENTRIES;
  if (end === "older") {
    const entries = [...page.entries, ...loaded.entries].slice(0, MOST_ENTRIES);
    return { ...loaded, entries, hasOlder: page.hasOlder, hasNewer: loaded.hasNewer || isCut };
  }
  const entries = [...loaded.entries, ...page.entries].slice(-MOST_ENTRIES);
  return { ...loaded, entries, hasOlder: loaded.hasOlder || isCut, hasNewer: page.hasNewer };
}
