import type { KeptChange, Records } from "@gapless/core";
import type { Stub } from "../answers.ts";
import type { Mailbox } from "../mailbox.ts";

/** One stream's way of making records from one mailbox's changes. */
export interface Follower<Row> {
  mailbox: Mailbox;
  isOfThreads: boolean;
  /** Every change of labels calls for a new record. */
  followsLabels: boolean;
  /** The id of the message, or of its thread. */
  keyOf(stub: Stub): string;
  /** What state keeps of a change to that key which cannot be read. */
  kept(key: string): KeptChange;
  fetch(stub: Stub, version: string): Promise<Records<Row>>;
  afterDeletion(stub: Stub): Promise<Records<Row>>;
}
