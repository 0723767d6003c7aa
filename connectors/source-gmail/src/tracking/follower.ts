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
  fetch(stub: Stub, version: string): Promise<Row[]>;
  afterDeletion(stub: Stub): Promise<Row[]>;
}
