// Which files are worth rewriting. Files merge with others of like size, so a row is rewritten only a few times.
import type { LiveFile } from "../files/deletes.ts";

/** Of a file that holds only dead rows, which are kept on purpose. */
export const KEPT_ROWS_ENDING = "-kept.parquet";

const MB = 2 ** 20;
/** A file of the last size or more is left alone. */
const SIZES = [MB, 8 * MB, 64 * MB];
const FEWEST_FILES = 8;
const MOST_FILES = 64;
/** Under a low limit on size, files are merged only where this many fit into one. */
const FEWEST_IN_ONE = 3;
/** Fewer cost a reader less than the rewrite costs us. */
const FEWEST_DEAD_ROWS = 1000;

/** The files for the next merge, oldest first. Empty where none is due. */
export function planMerge(files: readonly LiveFile[], largestBytes: number): LiveFile[] {
  const sizes = SIZES.map((size) => Math.min(size, largestBytes / FEWEST_IN_ONE));
  const bySize = Map.groupBy(files, ({ file }) => sizes.findIndex((size) => file.file_size_in_bytes < size));
  const crowded = sizes
    .map((_, index) => bySize.get(index) ?? [])
    .find(({ length }) => length >= FEWEST_FILES);
  let bytes = 0;
  return (crowded ?? files.filter(isAThirdDead)).slice(0, MOST_FILES).filter(({ file }, index) => {
    bytes += file.file_size_in_bytes;
    return index === 0 || bytes <= largestBytes;
  });
}

function isAThirdDead({ file, ownDeletes }: LiveFile): boolean {
  const dead = ownDeletes.reduce((sum, deletes) => sum + deletes.record_count, 0);
  return (
    dead >= FEWEST_DEAD_ROWS && dead * 3 >= file.record_count && !file.file_path.endsWith(KEPT_ROWS_ENDING)
  );
}
