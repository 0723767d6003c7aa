// A stream that follows the mailbox's history and backfills it by windows.
import { epochClock, type Records, type Stream, timeline } from "@gapless/core";
import type * as z from "zod";
import type { Stub } from "../answers.ts";
import type { Gmail } from "../client.ts";
import { scopeCovers } from "../filter.ts";
import { LISTED, PAGE_SIZE } from "../gmail-api.ts";
import { findAll, type Mailbox } from "../mailbox.ts";
import { importAirbyteState } from "./airbyte-state.ts";
import { catchUp, readCatchUp } from "./catch-up.ts";
import type { Follower } from "./follower.ts";
import { changesIn } from "./history.ts";
import { judge } from "./selection.ts";
import { nextWindow } from "./windows.ts";

export interface Site {
  gmail: Gmail;
  mailbox: Mailbox;
}

export interface Tracked<Schema extends z.ZodType<object, object>> {
  name: string;
  description: string;
  record: Schema;
  primaryKey: string[];
  /** A record stands for a whole thread, whichever of its messages leads to it. */
  isOfThreads?: true;
  /** Its records hold labels, which `refetch_on_label_change` keeps current. */
  hasLabels?: true;
  /** Narrows the backfill's search. */
  term?: string;
  importsAirbyteState?: true;
  /** `version` is the same for every stream that meets the message at the same point. */
  fetch(site: Site, stub: Stub, version: string): Promise<Records<z.input<Schema>>>;
  /** For a thread, this gives whatever is left of it. */
  afterDeletion(site: Site, stub: Stub): Promise<z.input<Schema>[]>;
}

/** What one stream has dealt with in one mailbox in this run, so that no listing leads to it again. */
interface Memory {
  keys: Set<string>;
  reached?: bigint | undefined;
}

// Mail can be dated a little before it arrives.
const RECENT_MARGIN_S = 3600;
/** The version of a message whose change was set aside. */
const RETRIED = "retried";

export function tracked<Schema extends z.ZodType<object, object>>(stream: Tracked<Schema>): Stream<Gmail> {
  type Row = z.input<Schema>;
  const { name, description, record, primaryKey, isOfThreads = false, term } = stream;
  const keyOf = (stub: Stub): string => (isOfThreads && stub.threadId) || stub.id;
  const nameOf = (key: string): string => `${isOfThreads ? "thread" : "message"} ${key}`;
  const memories = new WeakMap<Mailbox, Memory>();

  function memoryOf(mailbox: Mailbox): Memory {
    const memory = memories.get(mailbox) ?? { keys: new Set() };
    memories.set(mailbox, memory);
    return memory;
  }

  function followerOf(gmail: Gmail, mailbox: Mailbox): Follower<Row> {
    const stamped = (row: Row): Row => ({
      mailbox: mailbox.id,
      _ab_cdc_updated_at: new Date().toISOString(),
      ...row,
    });
    const stamp = (rows: Records<Row>): Records<Row> =>
      Array.isArray(rows) ? rows.map(stamped) : { ...rows, records: rows.records.map(stamped) };
    return {
      mailbox,
      isOfThreads,
      followsLabels: stream.hasLabels === true && gmail.config.refetch_on_label_change,
      keyOf,
      kept: (key) => ({ key, name: nameOf(key) }),
      async fetch(stub, version) {
        const rows = await stream.fetch({ gmail, mailbox }, stub, version);
        memoryOf(mailbox).keys.add(keyOf(stub));
        return stamp(rows);
      },
      afterDeletion: async (stub) => stamp(await stream.afterDeletion({ gmail, mailbox }, stub)),
    };
  }

  return timeline<Gmail, Schema, Mailbox, Stub>({
    name,
    description,
    record,
    primaryKey,
    cursorField: "_ab_cdc_updated_at",
    pageSize: PAGE_SIZE,
    partitions: (gmail) => gmail.mailboxes(),
    scopeCovers,
    clock: epochClock(1000),
    key: keyOf,
    size: () => 1,
    nameOf: (stub) => nameOf(keyOf(stub)),
    // The fetch itself tells whether it is gone.
    find: async (_, _mailbox, id) => (isOfThreads ? { id, threadId: id } : { id }),
    records: (stub, { service, partition }) => followerOf(service, partition).fetch(stub, LISTED),
    ...(stream.importsAirbyteState && { importState: importAirbyteState }),

    async page(_, mailbox, request) {
      const { olderThan, newerThan, limit, whole } = request;
      const memory = memoryOf(mailbox);
      if (isOfThreads && olderThan !== undefined && olderThan !== memory.reached) {
        // A thread belongs to the window of its newest message, or a long one would be fetched in each.
        for (const stub of await findAll(mailbox, "messages", { after: Number(olderThan) }))
          memory.keys.add(keyOf(stub));
      }
      const key = ["window", olderThan, newerThan, whole || Math.min(limit, PAGE_SIZE), term].join(" ");
      const { stubs, reached } = await mailbox.api.shared(key, () => nextWindow(mailbox, request, term));
      memory.reached = reached === undefined ? (newerThan ?? -1n) + 1n : BigInt(reached);
      const items = stubs.filter((stub) => !memory.keys.has(keyOf(stub)));
      return { items, end: reached === undefined, reached: memory.reached };
    },

    feed: {
      coversHead: true,
      start: async (_, mailbox) => mailbox.profile.historyId,
      async retry(gmail, mailbox, { key }) {
        const follower = followerOf(gmail, mailbox);
        if (isOfThreads) return follower.afterDeletion({ id: key, threadId: key });
        const outline = await mailbox.api.messageOutline(key);
        if (!outline || !(await judge(mailbox, outline))) return [];
        return follower.fetch({ id: key, threadId: outline.threadId }, RETRIED);
      },
      async changes(gmail, mailbox, { token = "", drainedAt }) {
        const follower = followerOf(gmail, mailbox);
        // Counting mail as recent only saves requests, so any time will do where the last drain's is unknown.
        const recentAfter = Math.floor((drainedAt || mailbox.openedAt) / 1000) - RECENT_MARGIN_S;
        const begun = readCatchUp(token);
        if (begun) return catchUp(follower, begun, recentAfter);
        const page = await mailbox.api.history(token);
        if (page) return changesIn(follower, page, recentAfter);
        gmail.context.warn(
          `Gmail no longer has the history of ${mailbox.id} since the last sync. New and changed mail is found by ` +
            "listing it again, but deletions in that time are not reported. Sync at least weekly to avoid this.",
        );
        return catchUp(follower, { from: token, to: mailbox.profile.historyId }, recentAfter);
      },
    },
  });
}
