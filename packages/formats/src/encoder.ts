import type { InputRecord } from "@gapless/core/destination";
import type { Column, FieldIds } from "./column.ts";
import type { MetadataColumns } from "./metadata-columns.ts";

/** What all of one stream's files have in common. It is plain data, since it is sent to worker threads. */
export interface StreamShape {
  name: string;
  columns: readonly Column[];
  metadata: MetadataColumns;
  syncId: number;
  generationId: number;
  /** For Parquet that is part of a table. */
  fieldIds?: FieldIds;
}

/** A stream of Avro or Parquet, with the columns that its files have. */
export interface RowShape extends StreamShape {
  bigquerySafe: boolean;
}

/** Tells whoever runs the sync. */
export type Warn = (message: string) => void;

/** Room on disk, for a format that must gather more records than memory should hold for every stream. */
export interface Scratch {
  append(bytes: Uint8Array): void;
  /** Fills the start of `target` with everything appended so far, and forgets it. */
  moveInto(target: Uint8Array): void;
}

/**
 * Makes one file: the results of `drain` and `finish`, joined in the order of the calls.
 * Each result is read once, and a piece of it holds only until the next is taken.
 */
export interface Encoder {
  add(record: InputRecord): void;
  /** The size of what the next `drain` will take. */
  readonly pendingBytes: number;
  /** How much of that is in memory. */
  readonly memoryBytes: number;
  /** About how much `finish` will add after the records. */
  readonly footerBytes: number;
  /** Frees the memory without ending the block. Where this is missing, `drain` is the way to free it. */
  setAside?(): void;
  /** Ends a block at once. More records may be added while it is being compressed. */
  drain(): Promise<Iterable<Uint8Array>>;
  finish(): Promise<Iterable<Uint8Array>>;
}

export interface Format {
  /** With its dots, such as `.jsonl.gz`. */
  extension: string;
  contentType: string;
  /** The pending size at which a block is worth draining. */
  blockBytes: number;
  /** Does the work that a stream's files share, and gives the way to start each of them. */
  forStream(stream: StreamShape, warn: Warn): (scratch: Scratch) => Encoder;
}

/** Large enough to compress well, and far below the 16 MB that BigQuery allows an Avro block. */
export const USUAL_BLOCK_BYTES = 2 ** 20;
