// A mailbox's changes: from its history where that works, and otherwise from listings.
import {
  type Change,
  type ChangePage,
  type ChangeRequest,
  type KeptChange,
  type Records,
  RequestFailed,
} from "@gapless/core";
import type { HistoryPage } from "../history-page.ts";
import { agedIn, firstAges } from "./ageing.ts";
import { catchUp } from "./catch-up.ts";
import { type CatchUp, type Cursor, readCursor, writeCursor } from "./cursor.ts";
import type { Follower } from "./follower.ts";
import { changesIn, RELABELLED } from "./history.ts";
import { judge } from "./selection.ts";

// Mail can be dated a little before it arrives.
const RECENT_MARGIN_S = 3600;
/** The version of a message whose change was set aside. */
const RETRIED = "retried";

export class MailboxFeed<Row> {
  readonly #follower: Follower<Row>;
  /** Why the history could not be read in this sync. */
  #failure: unknown;

  constructor(follower: Follower<Row>) {
    this.#follower = follower;
  }

  async start(): Promise<string> {
    const { mailbox } = this.#follower;
    return writeCursor({ historyId: mailbox.profile.historyId, aged: await firstAges(mailbox) });
  }

  async retry({ key, note }: KeptChange): Promise<Records<Row>> {
    const follower = this.#follower;
    await follower.requireAccess();
    if (follower.stream.isOfThreads) return follower.afterDeletion({ id: key, threadId: key });
    const outline = await follower.mailbox.api.message(key, "minimal");
    if (!outline || !(await judge(follower.mailbox, outline))) return [];
    const stub = { id: key, threadId: outline.threadId };
    return note === RELABELLED ? follower.refresh(stub, RETRIED) : follower.fetch(stub, RETRIED);
  }

  async changes({ token = "", drainedAt, limit }: ChangeRequest): Promise<ChangePage<Row>> {
    if (this.#failure) throw this.#failure;
    const { gmail, mailbox } = this.#follower;
    const cursor = readCursor(token);
    // Counting mail as recent only saves requests, so any time will do where the last drain's is unknown.
    const lastSeen = Math.max(drainedAt ?? 0, cursor.listed?.at ?? 0) || mailbox.openedAt;
    const terms = { recentAfter: Math.floor(lastSeen / 1000) - RECENT_MARGIN_S, limit };
    if (cursor.catchUp) return this.#catchUp(cursor, cursor.catchUp, terms);

    const read = await gmail.context.attempt({ id: `the history of ${mailbox.id}` }, () =>
      this.#history(cursor),
    );
    const span = { from: cursor.listed?.upTo ?? cursor.historyId, to: mailbox.profile.historyId };
    if ("error" in read) {
      if (read.trouble.kind !== "failed" || BigInt(span.to) <= BigInt(span.from)) throw read.error;
      // New mail need not wait. The history keeps its place, for the deletions that only it knows of.
      const page = await this.#catchUp(
        { ...cursor, listed: { upTo: span.to, at: mailbox.openedAt } },
        span,
        terms,
      );
      this.#failure = read.error;
      return { ...page, more: true };
    }
    if (!read.value) {
      gmail.context.warn(
        `Gmail no longer has the history of ${mailbox.id} since the last sync. New and changed mail is found by ` +
          "listing it again, but deletions in that time are not reported. Sync at least weekly to avoid this.",
      );
      return this.#catchUp({ historyId: span.to, aged: cursor.aged }, span, terms);
    }

    const { historyId, more } = read.value;
    const changes = await changesIn(this.#follower, read.value, {
      ...terms,
      listedUpTo: cursor.listed?.upTo,
      tokenAt: (id) => writeCursor({ ...cursor, historyId: id }),
    });
    if (more) return { changes, token: writeCursor({ ...cursor, historyId }), more };
    return this.#lastPage(changes, { historyId, aged: cursor.aged }, limit);
  }

  async #history({ historyId }: Cursor): Promise<HistoryPage | undefined> {
    const { api, profile } = this.#follower.mailbox;
    const page = await api.history(historyId);
    if (page?.isBlank && BigInt(profile.historyId) > BigInt(historyId))
      throw new RequestFailed("Gmail's history is blank, although the mailbox has changed.");
    return page;
  }

  async #catchUp(
    cursor: Cursor,
    span: CatchUp,
    terms: { recentAfter: number; limit: number },
  ): Promise<ChangePage<Row>> {
    const tokenAt = (doneTo: string): string => writeCursor({ ...cursor, catchUp: { ...span, doneTo } });
    const changes = await catchUp(this.#follower, span, { ...terms, tokenAt });
    const next = { ...cursor, catchUp: undefined };
    // What has changed since this sync began is left to the next, so a history that never answers is no obstacle.
    const isUpToDate = !cursor.listed && span.to === this.#follower.mailbox.profile.historyId;
    return isUpToDate
      ? this.#lastPage(changes, next, terms.limit)
      : { changes, token: writeCursor(next), more: true };
  }

  async #lastPage(changes: Change<Row>[], cursor: Cursor, limit: number): Promise<ChangePage<Row>> {
    const aged = await agedIn(this.#follower, cursor, limit - changes.length);
    return { changes: [...changes, ...aged.changes], token: writeCursor(aged.cursor), more: false };
  }
}
