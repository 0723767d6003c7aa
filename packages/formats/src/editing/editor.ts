import type { Clearing } from "@gapless/core/erasing";
import type { ByteSource } from "../parquet/reading/file.ts";
import type { Spool } from "../spool.ts";

/** By the row's number, from 0: whether it goes whole, or what is cleared in it. */
export interface RowChanges {
  get(row: number): "goes" | Clearing | undefined;
}

/** Finds rows of one file, and copies the file without them. No other row or value is converted on the way. */
export interface Editor {
  /**
   * Gives rows in order, each as a line of `recordLines`. With `texts`, it may pass over those that hold none of them
   * in any case, which takes far less time.
   */
  find(
    file: ByteSource,
    texts: readonly string[] | undefined,
    visit: (row: number, line: string) => void,
  ): Promise<void>;
  copy(file: ByteSource, changes: RowChanges, output: Spool): Promise<void>;
}
