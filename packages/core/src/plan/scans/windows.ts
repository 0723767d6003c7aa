import { BEGINNING, complete, FUTURE, higher, type Span, UNDATED } from "../../ranges/ranges.ts";
import type { PartitionState } from "../../state/state.ts";
import { type Item, keyOf } from "../../streams/reader.ts";
import type { Rules } from "../rules.ts";
import { type Form, remainder } from "./scan.ts";

const AFTER_GROUP = "\t";

/**
 * The listing gives no positions, so each page is a whole window of time. Within a window the items go
 * in the order of their groups and keys, and one such place says how far it got.
 */
export const windows: Form = {
  take({ scan, state }, page) {
    const asked = remainder(scan);
    if (page.open) return { scan, state, asked, items: [], reached: undefined };
    const oldest = higher(page.reached ?? scan.edge, asked.oldest);
    const window =
      scan.window?.after === undefined ? { newest: asked.newest, oldest, after: undefined } : scan.window;
    if (window.oldest > window.newest)
      return { fault: 'a page covered no window. It needs "reached" or "end"' };
    const items = [...new Map(page.items.map((item) => [placeOf(item, window.after), item]))]
      .filter(([place]) => window.after === undefined || place < window.after)
      .sort(([a], [b]) => (a < b ? 1 : -1))
      .map(([, item]) => ({
        ...item,
        position: window.oldest,
        size: Math.max(1, item.size ?? 1),
        placeInTie: 0,
      }));
    return {
      scan: { ...scan, window },
      state: { ...state, ranges: state.ranges ?? [] },
      asked,
      items,
      reached: window.oldest,
    };
  },

  pass({ scan, state }, items, count) {
    const last = items[count - 1];
    if (!last || !scan.window || scan.window.staysOpen) return { scan, state };
    const window = { ...scan.window, after: placeOf(last, scan.window.after) };
    const others = without(state, window).windows ?? [];
    return { scan: { ...scan, window }, state: { ...state, windows: [...others, window] } };
  },

  leaveOpen: ({ scan, state }) => ({
    scan: { ...scan, hasLeftOpen: true, window: scan.window && { ...scan.window, staysOpen: true } },
    state,
  }),

  end({ scan, state }, _taken, page, rules) {
    const { window } = scan;
    if (page.open || !window) return { scan, state, outcome: "stuck", warning: page.open?.warning };
    const last = scan.hasLeftOpen ? "stuck" : "end";
    return {
      scan: { ...scan, edge: window.oldest, window: undefined },
      state: window.staysOpen ? state : close(state, window, rules),
      outcome: window.oldest > scan.read.oldest ? "more" : last,
    };
  },
};

/** A window that was begun in the order of its keys alone must be finished in that order. */
function placeOf(item: Item, after: string | undefined): string {
  const isGrouped = item.group !== undefined && (after?.includes(AFTER_GROUP) ?? true);
  return isGrouped ? item.group + AFTER_GROUP + keyOf(item) : keyOf(item);
}

function without(state: PartitionState, window: Span): PartitionState {
  const others = state.windows?.filter((begun) => begun.newest !== window.newest);
  return { ...state, windows: others?.length ? others : undefined };
}

function close(state: PartitionState, { newest, oldest }: Span, { clock, passStart }: Rules): PartitionState {
  const timeOf = (position: bigint): number =>
    position === FUTURE ? passStart : (clock?.timeOf(position) ?? 0);
  const range = {
    newest,
    oldest,
    newestTime: timeOf(newest),
    oldestTime: oldest === BEGINNING ? UNDATED : timeOf(oldest),
  };
  return { ...without(state, range), ranges: complete(state.ranges ?? [], range) };
}
