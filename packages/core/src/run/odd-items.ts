// A page's items are checked one by one, so that an odd one costs only itself.
import type * as z from "zod";
import { SystemError } from "../errors.ts";
import { describeIssue } from "../input/issues.ts";
import { isObject } from "../json.ts";
import type { Page } from "../streams/timeline.ts";
import type { Attempt } from "./context.ts";

/** For `context.succeeded`, which sets aside by name each item that does not fit. `where` names the list. */
export function checkEach<Shape extends z.ZodType>(
  shape: Shape,
  items: readonly unknown[],
  where: string,
): Attempt<z.input<Shape>>[] {
  return items.map((item) => {
    const { error } = shape.safeParse(item);
    // The item itself is passed on, so that no undeclared field is dropped.
    if (!error) return { value: item as z.input<Shape> };
    const id = isObject(item) && typeof item.id === "string" ? item.id.slice(0, 100) : undefined;
    const name = `${id ? `entry ${id}` : "an entry"} of ${where}`;
    const cause = `It is not what the service documents (${describeIssue(error, item)}).`;
    return {
      part: { id: name, name },
      error: new SystemError(`${name}: ${cause}`),
      trouble: { kind: "failed", cause },
    };
  });
}

/**
 * The page to give where an item has no position, and so is undefined in `listed`, which is newest first.
 * Only the span between its neighbours stays open.
 */
export function pageAround<Item>(
  listed: readonly (Item | undefined)[],
  positionOf: (item: Item) => bigint,
  olderThan: bigint | undefined,
  warning: string,
): Page<Item> {
  const within = listed.filter(
    (item) => item === undefined || olderThan === undefined || positionOf(item) < olderThan,
  );
  const start = within.findIndex((item) => item !== undefined);
  const first = within[start];
  if (first === undefined) return { items: [], stuck: warning };
  // The page stops before the next odd item, which then heads the page after it.
  const end = within.indexOf(undefined, start);
  const items = within.slice(start, end < 0 ? undefined : end).filter((item) => item !== undefined);
  return start === 0 ? { items } : { items, leftOpen: { downTo: positionOf(first) + 1n, warning } };
}
