import type { ByteSource } from "../parquet/reading/file.ts";
import type { Spool } from "../spool.ts";

export type Files = AsyncIterable<ByteSource> | Iterable<ByteSource>;

/** It holds only while it is being visited. */
export interface StoredRow {
  /** Its bytes without the metadata columns. In files of one shape, they are equal for exact repeats alone. */
  data: Uint8Array;
  /** When it was emitted, in epoch milliseconds. */
  time: number;
  /** Whether a top-level field is known not to be null. */
  has(field: string): boolean;
}

/** Reads back the files that the encoders write. No value is converted on the way, so none can change. */
export interface StoredFormat {
  /** Gives the file's shape, which files must share to be merged. */
  shapeOf(file: ByteSource): Promise<string>;
  /** The names of the top-level columns, for a format that has a schema. */
  columnsOf?(file: ByteSource): Promise<string[]>;
  read(file: ByteSource, visit: (row: StoredRow) => void): Promise<void>;
  /** Copies the rows of one or more files of one shape into `output`. `keeps` is asked once for each row, in order. */
  merge(files: Files, keeps: () => boolean, output: Spool): Promise<void>;
}
