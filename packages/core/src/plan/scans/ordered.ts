// What the two forms with positions share: a range grows downwards, as far as a page has proved.
import { markLookedInside, stopAfter } from "../../changes/hidden.ts";
import { markListed } from "../../changes/stamps.ts";
import { BEGINNING, complete, covers, FUTURE, higher, lower, type Span } from "../../ranges/ranges.ts";
import type { PartitionState } from "../../state/state.ts";
import type { Item, Page, PlacedItem } from "../../streams/reader.ts";
import { cutBelow } from "../ageing.ts";
import { keepsPasses, type Rules, settledTop } from "../rules.ts";
import { checkOrder, dropBookmark, followToken, keepBookmark } from "./paging.ts";
import { type Ended, type Form, isRecheck, type Progress, remainder, type Scan, type Taken } from "./scan.ts";

/** How a form treats items that have the same position. */
export interface Ties {
  /** Leaves out what the scan has passed already. `items` are newest first. */
  place(scan: Scan, items: Item[]): PlacedItem[];
  /** The lowest position that is done once `item` is. */
  edgeAfter(item: Item, next: Item | undefined): bigint;
  /** Notes what the next page needs to know of this one. */
  remember(scan: Scan, items: readonly PlacedItem[]): Scan;
}

// Each hole costs a range of state. Past this many, all the rest of a scan stays open.
const MOST_RANGES_FOR_HOLES = 500;

export function orderedForm(ties: Ties): Form {
  return {
    take: (progress, page, rules) => take(progress, page, rules, ties),
    pass({ scan, state }, items, count, rules) {
      const last = items[count - 1];
      if (!last) return { scan, state };
      const timeOf = (item: Item): number => item.time ?? rules.clock?.timeOf(item.position) ?? 0;
      const newest = scan.newestTime
        ? undefined
        : items.find(({ position }) => position <= (scan.top ?? FUTURE));
      const moved = {
        ...scan,
        edge: ties.edgeAfter(last, items[count]),
        newestTime: newest ? timeOf(newest) : scan.newestTime,
        oldestTime: timeOf(last),
      };
      return close(
        { scan: moved, state: rules.form === "tied" ? stopAfter(state, last, scan.look) : state },
        rules,
      );
    },
    leaveOpen({ scan, state }, { position }) {
      const hasRoom = (state.ranges?.length ?? 0) < MOST_RANGES_FOR_HOLES;
      return { scan: openDownTo(scan, hasRoom ? position : BEGINNING - 1n), state };
    },
    end: ({ scan, state }, taken, page, rules) =>
      end({ scan: ties.remember(scan, taken.items), state }, taken, page, rules),
  };
}

function take({ scan, state }: Progress, page: Page, rules: Rules, ties: Ties): Taken | { fault: string } {
  const asked = remainder(scan);
  const order = checkOrder(scan.paging, page);
  if ("fault" in order) return order;
  if ("held" in order) return { scan, state, asked, items: [], reached: undefined, held: order.held };

  const sorted = order.items
    .filter(({ position }) => position < scan.edge)
    .sort((a, b) => (a.position < b.position ? 1 : a.position > b.position ? -1 : 0));
  const { count, ...proof } = withinRead(sorted, { scan, state }, page, rules);
  const items = ties.place(scan, sorted.slice(0, count));
  // A page that opens below a run of ties shows that the run is over.
  const edge = scan.tie && items[0] && items[0].position < scan.tie.position ? scan.tie.position : scan.edge;
  const top = scan.top ?? page.upTo ?? firstTop(items[0], proof.reached, state);
  const begun = keepBookmark({ ...state, ranges: state.ranges ?? [] }, scan.read, page.store);
  const taken = close({ scan: { ...scan, top, edge }, state: begun }, rules);
  const downTo = page.open?.downTo;
  return {
    ...taken,
    ...proof,
    asked,
    items,
    scan: typeof downTo === "bigint" ? openDownTo(taken.scan, downTo) : taken.scan,
  };
}

/** How many of the sorted items belong to the read, and how far down the page proves that they are all there is. */
function withinRead(
  sorted: Item[],
  { scan, state }: Progress,
  page: Page,
  { clock }: Rules,
): { count: number; reached: bigint | undefined; tooOld?: number } {
  const { oldest, newNotBefore, knownNotBefore } = scan.read;
  for (const [count, { position, time }] of sorted.entries()) {
    if (position < oldest) return { count, reached: oldest };
    if (clock || time === undefined) continue;
    const notBefore = covers(state.ranges ?? [], position) ? knownNotBefore : newNotBefore;
    if (time < (notBefore ?? -Infinity)) return { count, reached: position + 1n, tooOld: time };
  }
  return {
    count: sorted.length,
    reached: page.reached === undefined ? undefined : higher(page.reached, oldest),
  };
}

/** The top of a range is the newest position seen, never the local clock. */
function firstTop(
  first: Item | undefined,
  reached: bigint | undefined,
  state: PartitionState,
): bigint | undefined {
  const known = state.ranges?.[0]?.newest;
  if (first) return higher(first.position, known ?? first.position);
  return reached === undefined ? undefined : known;
}

function openDownTo(scan: Scan, position: bigint): Scan {
  return { ...scan, top: lower(scan.top ?? FUTURE, position - 1n), newestTime: 0, hasLeftOpen: true };
}

function end(before: Progress, taken: Taken, page: Page, rules: Rules): Ended {
  const { read, edge, oldestTime } = before.scan;
  const moved = {
    ...before.scan,
    edge: lower(edge, taken.reached ?? edge),
    oldestTime: taken.tooOld ?? oldestTime,
  };
  const { scan, state: closed } = close({ scan: moved, state: before.state }, rules);
  // Without a clock, only an item can show where the limit of `keep` lies.
  const { tooOld = Infinity } = taken;
  const state = tooOld < (rules.kept?.from ?? -Infinity) ? cutBelow(closed, scan.edge, tooOld) : closed;
  const warning = page.open?.downTo === "the end" ? undefined : page.open?.warning;
  if (scan.edge <= (read.enough ?? read.oldest) || taken.tooOld !== undefined) {
    const outcome = scan.hasLeftOpen ? "stuck" : "end";
    return { scan, state: warning ? state : dropBookmark(state, read), outcome, warning };
  }

  const paging = followToken(scan.paging, taken, page);
  if (page.open?.downTo !== "the end" && (paging || scan.edge <= taken.asked.newest))
    return { scan: { ...scan, paging }, state, outcome: "more", warning };
  // What cannot be reached would stay the stalest, and hold up the rotation for good.
  if (isRecheck(scan)) return { scan, state: markRead(state, read, scan, rules), outcome: "stuck" };
  const noWay = `The service gave no way to go further back in ${state.name ?? state.id}. The gap stays open for the next sync.`;
  return { scan, state, outcome: "stuck", warning: page.open?.warning ?? noWay };
}

/** Brings the state up to what the scan has done. */
function close({ scan, state }: Progress, rules: Rules): Progress {
  if (scan.top === undefined) return { scan, state };
  const { clock, passStart } = rules;
  const span = { newest: lower(scan.top, settledTop(rules)), oldest: scan.edge };
  if (span.oldest > span.newest) return { scan, state };
  const ranges = complete(state.ranges ?? [], {
    ...span,
    newestTime: span.newest === FUTURE ? passStart : (clock?.timeOf(span.newest) ?? scan.newestTime),
    oldestTime: clock && span.oldest !== BEGINNING ? clock.timeOf(span.oldest) : scan.oldestTime,
  });
  return { scan, state: markRead({ ...state, ranges }, span, scan, rules) };
}

function markRead(state: PartitionState, span: Span, { look }: Scan, rules: Rules): PartitionState {
  if (!keepsPasses(rules)) return state;
  const listed = markListed(state, span, look);
  return rules.seeksHidden === "never" ? listed : markLookedInside(listed, span, look);
}
