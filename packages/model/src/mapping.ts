import type { JsonObject } from "@gapless/core/json";
import type { Fact } from "./facts.ts";

/** How one source's records read. */
export interface Mapping {
  /**
   * By stream, in the order in which they are read, so names should come first. Each function sees one record of any
   * version of the connector, and remembers nothing. A field that the record lacked may be null, and a time may be in UTC.
   */
  streams: Record<string, (record: JsonObject) => Fact[]>;
  /** The streams whose ranges tell which entries are synced. Entries are missing where all of them have a gap. */
  history: string[];
}

/** A mapping's program prints this as its first line. */
export interface Announcement {
  streams: string[];
  history: string[];
}

/** What one record said. Null where it could not be read. */
export type Mapped = [syncedAt: number, facts: Fact[]] | null;
