import type * as z from "zod";
import type { Batch } from "../batch.ts";
import type { Fingerprints } from "../state/fingerprints.ts";
import type { PartitionState } from "../state/format.ts";
import type { PageRequest, Timeline } from "../streams.ts";
import { FUTURE, type Span } from "./ranges.ts";

/** One partition of a timeline in one run. */
export interface Site<Service, Part, Item> {
  stream: Timeline<Service, z.ZodType, Part, Item>;
  service: Service;
  partition: Part;
  state: PartitionState;
  fingerprints: Fingerprints;
  batch: Batch;
  passStart: number;
  warn(message: string): void;
}

/** A span to be read from the top down. */
export interface Plan extends Span {
  /** A `deep` recheck looks for the changes that items hide. */
  purpose: "head" | "gap" | "lookback" | "recheck" | "deep";
  /** Where positions hold no time, the scan ends at the first item older than these. */
  newNotBefore?: number | undefined;
  knownNotBefore?: number | undefined;
}

export interface Scan {
  /** Reads one page. Resolves to true if the scan has more to read. */
  step(): Promise<boolean>;
  /** The page ended within a run of ties, and stopping here would close nothing or repeat part of the batch. */
  readonly mustGoOn: boolean;
}

export function boundsOf(span: Span): Pick<PageRequest, "olderThan" | "newerThan"> {
  return {
    olderThan: span.newest === FUTURE ? undefined : span.newest + 1n,
    newerThan: span.oldest <= 0n ? undefined : span.oldest - 1n,
  };
}
