import { ConfigError, messageOf, SystemError, TransientError } from "@gapless/core";
import type { RecordOptions } from "@gapless/formats/records";
import { type Content, type ObjectStore, storedContent } from "@gapless/storage";

type OnRead = (bytes: number) => void;

export interface ReadablePart {
  /** The stream's label. */
  stream: string;
  /** Names it for good: the same key and size always hold the same rows. */
  key: string;
  size: number;
  /**
   * "appended": a part of an incremental stream, or a list's kept rows. "copy": in a list's own folder, and replaced
   * by each sync. "table": a data file of an Iceberg table's current snapshot.
   */
  kind: "appended" | "copy" | "table";
  /**
   * Every row in order, dead ones included, as one or more whole lines at a time. A line is JSON, with the record in
   * `_airbyte_data` and its epoch milliseconds in `_airbyte_emitted_at` or `_airbyte_extracted_at`. `onRead` is told of the part's
   * own bytes as they are fetched.
   */
  lines(onRead?: OnRead): AsyncIterable<Buffer>;
  /** For a table's file that has dead rows. `version` changes whenever they do. */
  dead?: { version: string; rows(): Promise<{ has(row: number): boolean }> } | undefined;
}

/** A compaction, a list's next copy or a table's upkeep has taken a part away. Its reader lists again. */
export class PartGone extends TransientError {
  constructor(address: string) {
    super(`${address} went away while it was read. Run again, and if it stays so, run "gapless verify".`);
  }
}

export class DamagedPart extends SystemError {
  constructor(address: string, cause: unknown) {
    const fault = messageOf(cause).slice(0, 200);
    super(`${address} is damaged (${fault}). Run "gapless verify", which tells how to mend it.`, { cause });
  }
}

export interface StoredPart {
  store: ObjectStore;
  key: string;
  size: number;
}

export function contentOfPart({ store, key, size }: StoredPart): Content {
  return storedContent(store, key, size, (address) => new PartGone(address));
}

export async function* linesOfPart(
  part: StoredPart,
  options: RecordOptions,
  onRead?: OnRead,
): AsyncGenerator<Buffer> {
  const { recordLines } = await import("@gapless/formats/records");
  const content = contentOfPart(part);
  const read: Content["read"] = async (start, length) => {
    const bytes = await content.read(start, length);
    onRead?.(bytes.length);
    return bytes;
  };
  try {
    yield* recordLines(part.key, { size: content.size, read }, options);
  } catch (error) {
    if ([ConfigError, TransientError, SystemError].some((kind) => error instanceof kind)) throw error;
    throw new DamagedPart(part.store.address(part.key), error);
  }
}
