import type * as z from "zod";
import type { Incremental, Occasion, Records, Sized } from "./stream.ts";

/** What is stored of a change that is set aside, so that `retry` can fetch its item. */
export interface KeptChange {
  /** The item's key, as the timeline has it. A later change with the same key settles this one. */
  key: string;
  /** For messages. */
  name?: string | undefined;
  /** Whatever else `retry` needs. Keep it short. */
  note?: string | undefined;
}

export interface Change<Item> {
  /** Called only if the batch has room, so it may make requests. */
  records(): Records<Item> | Promise<Records<Item>>;
  /** How many records to expect. The default is 1. */
  size?: number;
  /** Resumes just after this change. Without one, a batch cannot end here. */
  token?: string | undefined;
  /** Give this where `records` can fail. Without it, the feed cannot get past a change that does. */
  kept?: KeptChange | undefined;
}

export interface ChangePage<Item> {
  changes: Change<Item>[];
  /** Resumes after this page. It is stored. */
  token: string;
  more: boolean;
  warning?: string | undefined;
}

export interface ChangeRequest extends Sized, Occasion {
  token: string | undefined;
  /** How many records the batch still has room for; Infinity without a limit. */
  limit: number;
  /** When the feed was last read to its end, or was started. It is 0 where that time cannot be believed. */
  drainedAt: number | undefined;
  /** False where the timeline has yet to read the position, and so will bring the item as it is by then. */
  isSynced(position: bigint): boolean;
}

export interface ChangeFeed<Service, Item, Part> {
  /**
   * A token for the present moment, taken before any history is read; undefined where the partition
   * has no feed. Leave it out where `changes` without a token lists everything.
   */
  start?(service: Service, partition: Part): Promise<string | undefined>;
  /** `expired` is the warning to give when the service no longer knows the token. */
  changes(
    service: Service,
    partition: Part,
    request: ChangeRequest,
  ): Promise<ChangePage<Item> | { expired: string }>;
  /** The records of a change that was set aside, as its item is now. */
  retry?(service: Service, partition: Part, change: KeptChange): Promise<Records<Item>>;
  /** The feed brings new items too, so the timeline's head is read only once, and again after an expiry. */
  coversHead?: boolean;
}

/** Read through the service's change token alone. */
export interface Feed<Service, Schema extends z.ZodType, Part>
  extends Incremental<Service, Schema, Part>,
    Omit<ChangeFeed<Service, z.input<Schema>, Part>, "coversHead"> {}
