// What decides about each stored record in an erasure.
import type { JsonObject } from "@gapless/core";
import type { Clearing } from "@gapless/core/erasing";

/** A mention stays as it is, and is only counted. */
export interface Decision {
  goes?: boolean | undefined;
  clearing?: Clearing | undefined;
  isMention?: boolean | undefined;
}

export interface StoredRecord {
  data: JsonObject;
  /** In epoch milliseconds. Of two versions of a record, the later is the current one. */
  syncedAt: number;
}

export interface Judge {
  /** Where this is given, only records that hold one of these texts, in any case, need be shown to it. */
  texts?: readonly string[] | undefined;
  /** Its parts are replaced one at a time, oldest first, so that no kill leaves a version without its successor. */
  needsOrder?: boolean | undefined;
  /** It must answer the same whenever it is asked about a record. */
  decide(record: StoredRecord): Decision;
}

/** By the stream's label. A stream without one is not read. */
export type Judges = ReadonlyMap<string, Judge>;
