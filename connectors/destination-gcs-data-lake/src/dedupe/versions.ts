// The rule that decides which of a key's versions is its row.
import { compare, type Exact } from "./exact-values.ts";

export interface Version {
  /** The exact key, spelled. */
  key: string;
  cursor: Exact;
  emittedAt: number;
  isDeletion: boolean;
  /** Its row in its file. */
  position: number;
}

/** Sources send the newest records first, so arriving later decides only a tie. */
export function wins(later: Version, earlier: Version): boolean {
  return (compare(later.cursor, earlier.cursor) || later.emittedAt - earlier.emittedAt) >= 0;
}
