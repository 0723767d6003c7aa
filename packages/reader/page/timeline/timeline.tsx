import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Timeline as Answer } from "../../src/browse/answers.ts";
import { type Address, usePlace } from "../address.tsx";
import { NEAR_PIXELS } from "../listing.tsx";
import { Empty, Failure, Loading, Pending } from "../states.tsx";
import { type Anchor, Anchoring } from "./anchor.ts";
import { type Pages, usePages } from "./pages.ts";
import { rowsOf } from "./rows.tsx";

/** Room above the entry at which a timeline opens, for its day or for what led to it. */
const [DAY_PIXELS, CONTEXT_PIXELS] = [56, 160];

const FAR_FUTURE = Date.UTC(9999, 0);

export interface Scrolled extends Pages {
  saved: Anchor | undefined;
  save(anchor: Anchor): void;
}

/** Of the conversation in the address, or of one of its threads. It opens where it was left, if it was. */
export function useTimeline({ archive, conversation, entry, date }: Address, thread?: string): Scrolled {
  const [saved, save] = usePlace<Anchor>(`timeline ${thread ?? ""}`);
  const [opening] = useState(() => {
    if (saved) return saved === "end" ? { time: FAR_FUTURE } : { entry: saved.id };
    const time = thread === undefined && date ? new Date(`${date}T00:00`).getTime() : undefined;
    return { entry, time };
  });
  return { ...usePages({ archive, conversation, thread }, opening), saved, save };
}

export function Timeline({
  pages,
  address,
  isThread,
}: {
  pages: Scrolled;
  address: Address;
  isThread: boolean;
}): VNode {
  const { timeline } = pages;
  return timeline ? (
    <Entries {...pages} timeline={timeline} address={address} isThread={isThread} />
  ) : (
    <Pending {...pages} />
  );
}

function Entries(props: Scrolled & { timeline: Answer; address: Address; isThread: boolean }): VNode {
  const { timeline, address, isThread, error, retry, load, saved, save } = props;
  const { entries, hasOlder, hasNewer, refusal } = timeline;
  const scroller = useRef<HTMLDivElement>(null);
  const anchoring = useRef<Anchoring>(null);
  // The browser tells of a scroll a frame late, and these entries may arrive within that frame.
  anchoring.current?.note(true);

  function loadIfNear(): void {
    const { scrollHeight = 0, scrollTop = 0, clientHeight = 0 } = scroller.current ?? {};
    if (scrollTop < NEAR_PIXELS) load("older");
    if (scrollHeight - scrollTop - clientHeight < NEAR_PIXELS) load("newer");
  }
  useLayoutEffect(() => {
    const element = scroller.current;
    if (!element) return;
    anchoring.current = new Anchoring(element, saved ?? openingAnchor(timeline, address));
    const observer = new ResizeObserver(() => anchoring.current?.restore());
    for (const each of [element, ...element.children]) observer.observe(each);
    // So that the arrow keys scroll it at once.
    element.focus({ preventScroll: true });
    return () => observer.disconnect();
  }, []);
  useLayoutEffect(() => {
    anchoring.current?.restore();
    loadIfNear();
  });
  const onScroll = (): void => {
    if (anchoring.current?.note(hasNewer)) save(anchoring.current.anchor);
    loadIfNear();
  };

  const rows = rowsOf(timeline, address, isThread);
  const edge = error ? <Failure error={error} retry={retry} /> : <Loading />;
  return (
    <div class="scroller timeline" ref={scroller} onScroll={onScroll} tabIndex={-1}>
      <div class="entries">
        {hasOlder && edge}
        {refusal && !hasOlder && <p class="problem">{refusal}</p>}
        {rows}
        {entries.length === 0 && (
          <Empty
            icon="chat"
            title={rows.length > 0 ? "Nothing is synced here yet" : "The archive has nothing here"}
          />
        )}
        {hasNewer && edge}
      </div>
    </div>
  );
}

function openingAnchor({ start, entries }: Answer, { entry }: Address): Anchor {
  if (start !== undefined) return { id: start, offset: entry === undefined ? DAY_PIXELS : CONTEXT_PIXELS };
  const last = entries.at(-1);
  // A long mail is read from its start.
  return last?.kind === "mail" ? { id: last.id, offset: DAY_PIXELS } : "end";
}
