// A partition that the service no longer lists keeps its state, since it may be hidden and come back.
import type { PartitionState } from "../state/state.ts";
import { dropAside } from "./aside.ts";

/** Its gaps stay, but nothing of it is being tried. */
export function markUnlisted(state: PartitionState): PartitionState {
  const untried = dropAside(state, ({ kind }) => kind === "page" || kind === "feed");
  return { ...untried, refused: undefined, withheld: undefined, isUnlisted: true };
}

/** It was being read, and no sync has said yet that it has left. */
export function isNewlyUnlisted({ isUnlisted, ranges, feed, finished }: PartitionState): boolean {
  return !isUnlisted && !finished && (ranges !== undefined || feed !== undefined);
}

/** It was only ever refused, so nothing of it is worth remembering. */
export function wasOnlyRefused({ refused, ranges, feed, finished, aside }: PartitionState): boolean {
  return refused === true && !ranges && !feed && !finished && !aside;
}
