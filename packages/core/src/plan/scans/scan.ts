// A scan is one read under way. Each form of timeline says how a page moves it on.
import type { Look } from "../../changes/look.ts";
import { BEGINNING, FUTURE, type Span, spanAt } from "../../ranges/ranges.ts";
import type { PartitionState } from "../../state/state.ts";
import type { Item, Page, PageQuery, PlacedItem } from "../../streams/reader.ts";
import type { Read } from "../reads.ts";
import type { Rules } from "../rules.ts";

export interface Scan {
  read: Read;
  look: Look;
  /** Everything from `top` down to `edge` is done. A head has no top until it has seen an item. */
  top: bigint | undefined;
  edge: bigint;
  newestTime: number;
  oldestTime: number;
  hasLeftOpen: boolean;
  /** The listing that is being followed by its tokens. */
  paging: Paging | undefined;
  restarts: number;
  /** The items already passed at a position that may have more. */
  tie?: { position: bigint; keys: ReadonlySet<string>; isFirst: boolean };
  /** The position of the last item that was to be delivered. Only a tie that is begun must be finished. */
  begunAt?: bigint | undefined;
  /** The window being worked through. One that `staysOpen` has an item that could not be kept. */
  window?: (Span & { after: string | undefined; staysOpen?: true }) | undefined;
}

export interface Paging {
  /** Of the request that began the listing. */
  span: Span;
  tokens: readonly string[];
  /** The highest position on the last page. */
  highest: bigint | undefined;
  /** A page that looked oldest first. Nothing is made of it until the next page shows the order. */
  held: Item[] | undefined;
}

export interface Progress {
  scan: Scan;
  state: PartitionState;
}

/** A page as a scan has taken it. */
export interface Taken extends Progress {
  /** What was left of the read before this page. */
  asked: Span;
  /** What is new to the scan, in the order of delivery. */
  items: PlacedItem[];
  /** Once those are passed, the scan is done down to here. */
  reached: bigint | undefined;
  /** The time of an item that was too old to go on past. */
  tooOld?: number;
  held?: Item[];
}

export interface Ended extends Progress {
  outcome: "more" | "end" | "stuck";
  warning?: string | undefined;
}

export interface Form {
  /** `fault` names the way in which the stream has broken its contract. */
  take(progress: Progress, page: Page, rules: Rules): Taken | { fault: string };
  /** The first `count` items are delivered, known already, or kept for another try. */
  pass(progress: Progress, items: readonly PlacedItem[], count: number, rules: Rules): Progress;
  /** An item is none of those, so nothing may close over it. */
  leaveOpen(progress: Progress, item: PlacedItem): Progress;
  end(progress: Progress, taken: Taken, page: Page, rules: Rules): Ended;
}

export function startScan(read: Read, state: PartitionState, rules: Rules): Scan {
  const { purpose, newest, oldest, after } = read;
  const isDeep = purpose === "deep";
  const looksBack = purpose !== "recheck" && rules.seeksHidden === "in look-backs too";
  return {
    read,
    look: {
      at: rules.passStart,
      isDeep,
      seeksHidden: isDeep || purpose === "gap" || looksBack,
      hiddenFloor: read.enough ?? BEGINNING,
      knownTop: state.ranges?.[0]?.newest ?? BEGINNING - 1n,
      begun: isDeep ? state.deepTie : undefined,
    },
    top: newest === FUTURE && !rules.closesHead ? undefined : newest,
    edge: newest + 1n,
    newestTime: 0,
    oldestTime: Infinity,
    hasLeftOpen: false,
    paging: undefined,
    restarts: 0,
    window: after === undefined ? undefined : { newest, oldest, after },
  };
}

/** A scan of just the position or window of an item that is set aside. */
export function scanFor(span: Span, rules: Rules): Scan {
  // No key sorts above this one, so the whole window is still to do.
  const after = rules.form === "windows" ? "\uffff" : undefined;
  return startScan({ ...span, purpose: "gap", after }, { id: "" }, rules);
}

export function isRecheck({ read }: Scan): boolean {
  return read.purpose === "recheck" || read.purpose === "deep";
}

/** What is left of the read. */
export function remainder({ edge, read }: Scan): Span {
  return { newest: edge - 1n, oldest: read.oldest };
}

export function doneSoFar({ edge, read }: Scan): Span {
  return { newest: read.newest, oldest: edge };
}

/** What must be listed to meet the item again. */
export function spanOfItem({ window }: Scan, { position }: Item): Span {
  return window ? { newest: window.newest, oldest: window.oldest } : spanAt(position);
}

export function nextQuery({ scan, state }: Progress): Omit<PageQuery, "room" | "size" | "occasion"> {
  const { window, paging, read } = scan;
  if (window?.after !== undefined)
    return { span: window, extent: "all", token: undefined, stored: undefined };
  return {
    span: paging?.span ?? remainder(scan),
    enough: read.enough,
    extent: isRecheck(scan) ? "cheap" : "newest",
    token: paging?.tokens.at(-1),
    stored: state.bookmarks?.[read.purpose],
  };
}
