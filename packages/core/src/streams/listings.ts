// What a timeline declares where its partitions are too many to remember, such as archived threads.
import type { Clock } from "../ranges/clock.ts";
import type { Partition, Sized } from "./stream.ts";

/** A partition that cannot change, at the position that says when it stopped changing. */
export interface Dormant<Part> {
  partition: Part;
  position: bigint;
}

export interface ListingPage<Part> {
  /** The newest below the bound. Positions may tie. */
  entries: Dormant<Part>[];
  /** The service's own word that nothing older is listed. */
  end: boolean;
}

/**
 * Listings of dormant partitions. Core tracks ranges over each listing, and forgets a partition once it
 * is finished. One that wakes must come from `partitions`, naming its `listing`, and one that goes
 * dormant again must be listed above all others. The timeline needs a `clock`, and positions that grow
 * with time across partitions.
 */
export interface Listings<Service, Part, Listing extends Partition = Partition> {
  /** For positions in a listing. No item is newer than its partition's position. */
  clock: Clock;
  /** Their ids must differ from those of partitions. */
  all(service: Service): Promise<readonly Listing[]>;
  /** `olderThan` is exclusive. With `isFresh`, an answer that was fetched earlier will not do. */
  page(
    service: Service,
    listing: Listing,
    request: Sized & { olderThan: bigint | undefined; isFresh: boolean },
  ): Promise<ListingPage<Part>>;
  /** Asks the service again for the partitions of these listings that are awake. */
  awake(service: Service, listings: readonly Listing[]): Promise<readonly Part[]>;
}
