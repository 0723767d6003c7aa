// A stream that follows the mailbox's history and backfills it by windows.
import { epochClock, type Partition, type Stream, timeline } from "@gapless/core";
import type * as z from "zod";
import type { Gmail } from "../client.ts";
import type { Config } from "../config.ts";
import { PAGE_SIZE } from "../gmail-api.ts";
import { type Scope, scopeCovers, writeScope } from "../scope.ts";
import { importAirbyteState } from "./airbyte-state.ts";
import { Backfill, type Listed } from "./backfill.ts";
import { MailboxFeed } from "./feed.ts";
import { Follower, type Following, keyOf, nameOf } from "./follower.ts";
import { isPlaceholder, nameOfPlaceholder } from "./odd-entries.ts";

export interface Tracked<Schema extends z.ZodType<object, object>> extends Following<z.input<Schema>> {
  name: string;
  description: string;
  record: Schema;
  primaryKey: string[];
  /** The settings, beside the filter, that decide what this stream holds. */
  scopeOf?(config: Config): Scope;
  importsAirbyteState?: true;
}

interface Followed<Row> extends Partition {
  backfill: Backfill<Row>;
  feed: MailboxFeed<Row>;
}

export function tracked<Schema extends z.ZodType<object, object>>(stream: Tracked<Schema>): Stream<Gmail> {
  const { name, description, record, primaryKey, sendsFiles } = stream;
  return timeline<Gmail, Schema, Followed<z.input<Schema>>, Listed>({
    name,
    description,
    record,
    primaryKey,
    sendsFiles,
    cursorField: "_ab_cdc_updated_at",
    pageSize: PAGE_SIZE,
    async partitions(gmail) {
      return (await gmail.mailboxes()).map((mailbox) => {
        const { id, filter } = mailbox;
        const follower = new Follower(stream, { gmail, mailbox });
        const scope = writeScope({ ...filter.scope, ...stream.scopeOf?.(gmail.config) });
        for (const term of filter.dependencies.unreported) {
          gmail.context.warn(
            `Gmail may not report that a mail has come to match ${term}, or has ceased to, so later syncs can miss such mail. Select it by a label instead.`,
          );
        }
        return { id, name: id, scope, backfill: new Backfill(follower), feed: new MailboxFeed(follower) };
      });
    },
    scopeCovers,
    clock: epochClock(1000),
    key: (stub) => keyOf(stream, stub),
    ...(stream.need && { group: ({ id, threadId }) => threadId ?? id }),
    spansTime: stream.isOfThreads,
    size: () => 1,
    nameOf: (stub) => (isPlaceholder(stub) ? nameOfPlaceholder(stub) : nameOf(stream, keyOf(stream, stub))),
    page: (_, { backfill }, request) => backfill.page(request),
    records: (stub, { partition, from }) => partition.backfill.records(stub, from),
    find: async (_, { backfill }, key) => backfill.find(key),
    ...(stream.importsAirbyteState && { importState: importAirbyteState }),
    feed: {
      coversHead: true,
      start: (_, { feed }) => feed.start(),
      changes: (_, { feed }, request) => feed.changes(request),
      retry: (_, { feed }, change) => feed.retry(change),
    },
  });
}
