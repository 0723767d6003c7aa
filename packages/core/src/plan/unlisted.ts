// A partition that the service no longer lists keeps its state, since it may be hidden and come back.
import type { PartitionState } from "../state/state.ts";
import { dropAside } from "./aside.ts";

/** Its gaps stay, but nothing of it is being tried. */
export function markUnlisted(state: PartitionState): PartitionState {
  return { ...dropAside(state, ({ kind }) => kind === "page" || kind === "feed"), isUnlisted: true };
}

/** It was being read, and no sync has said yet that it has left. */
export function isNewlyUnlisted({ isUnlisted, ranges, feed, finished }: PartitionState): boolean {
  return !isUnlisted && !finished && (ranges !== undefined || feed !== undefined);
}
