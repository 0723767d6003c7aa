import type { PageSize } from "../requests/page-size.ts";
import type { Aside } from "../state/state.ts";
import type { Records } from "../streams/stream.ts";

/** An item whose records are to be delivered: a message, a thread, a change. */
export interface Wanted {
  /** The records to expect. */
  size: number;
  /** No checkpoint lies between it and the item before, so no limit parts them. */
  isTied: boolean;
  /** It will be delivered again, so it does not count towards the batch. */
  isFree: boolean;
  key: string | undefined;
  /** False where only its changes are read, or only its later pages. */
  isWhole: boolean;
  from: string | undefined;
  load(from: string | undefined, size: PageSize): Records<unknown> | Promise<Records<unknown>>;
  /** How state would keep it. Absent where it cannot be fetched again by itself. */
  aside(): Aside | undefined;
  isSecondTry?: true;
  delivered?(): void;
  /** Keeps its place some other way than by setting it aside. */
  keepPlace?(from: string): void;
}
