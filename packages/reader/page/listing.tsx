// A list that goes on as it is scrolled.
import type { ComponentChildren, VNode } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Listing as Answer } from "../src/browse/answers.ts";
import { usePlace } from "./address.tsx";
import { ask, type Values } from "./requests.ts";
import { Pending } from "./states.tsx";

/** More is fetched once its end is so near. */
export const NEAR_PIXELS = 800;

interface Props<Item> {
  question: string;
  values: Values;
  shown(item: Item): VNode;
  empty(notes: string[]): VNode;
  /** What stands above the items. */
  children?: ComponentChildren;
}

/** Give it a new `key` with new `values`. */
export function Listing<Item>({ question, values, shown, empty, children }: Props<Item>): VNode {
  const [saved, save] = usePlace<{ count: number; top: number }>(JSON.stringify(values));
  const [{ items, hasMore, notes = [] }, setAnswer] = useState<Answer<Item>>({ items: [], hasMore: true });
  const [error, setError] = useState<Error>();
  const scroller = useRef<HTMLDivElement>(null);
  const askedFrom = useRef(-1);

  function loadIfNear(): void {
    const { scrollHeight = 0, scrollTop = 0, clientHeight = 0 } = scroller.current ?? {};
    if (
      !hasMore ||
      error ||
      askedFrom.current === items.length ||
      scrollHeight - scrollTop - clientHeight > NEAR_PIXELS
    )
      return;
    askedFrom.current = items.length;
    ask<Answer<Item>>(question, {
      ...values,
      skip: items.length,
      count: items.length === 0 ? saved?.count : undefined,
    }).then(
      (answer) => setAnswer({ ...answer, items: [...items, ...answer.items] }),
      (failure: Error) => {
        askedFrom.current = -1;
        setError(failure);
      },
    );
  }
  useEffect(loadIfNear);
  useLayoutEffect(() => scroller.current?.scrollTo({ top: saved?.top ?? 0 }), [items.length > 0]);
  const onScroll = (): void => {
    save({ count: items.length, top: scroller.current?.scrollTop ?? 0 });
    loadIfNear();
  };
  return (
    <div class="scroller" ref={scroller} onScroll={onScroll}>
      <div class="listing">
        {children}
        {items.map(shown)}
        {hasMore ? (
          <Pending error={error} retry={() => setError(undefined)} />
        ) : (
          items.length === 0 && empty(notes)
        )}
      </div>
    </div>
  );
}
