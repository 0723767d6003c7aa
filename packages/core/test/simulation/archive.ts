// What a destination has stored, and what the contract says that it is still owed.
import { type Account, type Item, type Row, rowOf } from "./account.ts";
import { AMPLE_RECHECK, type Conditions, type History } from "./history.ts";
import type { Fault } from "./service.ts";

export class Archive {
  readonly #versions = new Map<number, number>();
  readonly #history: History;
  readonly #account: Account;

  constructor(history: History, account: Account) {
    this.#history = history;
    this.#account = account;
  }

  /** Returns how many of the rows were news. */
  store(rows: Row[]) {
    const news = rows.filter((row) => row.version > (this.#versions.get(row.id) ?? 0));
    for (const { id, version } of news)
      this.#versions.set(id, Math.max(version, this.#versions.get(id) ?? 0));
    return news.length;
  }

  has({ id, version }: Row) {
    return (this.#versions.get(id) ?? 0) >= version;
  }

  /** The rows that a sync without limits must bring, under these conditions and faults. */
  owed(conditions: Conditions, faults: readonly Fault[]): Row[] {
    const { form } = this.#history;
    const hasFeed = form === "feed" || form === "windowed";
    // A wrong date may delay an edit until the next sync.
    const rechecksAll = conditions.recheckPages === AMPLE_RECHECK && !conditions.isDateAhead;
    return this.#account.items.flatMap((item) => {
      const isKnown = this.#versions.has(item.id);
      if (item.isDeleted && !(hasFeed && isKnown)) return [];
      if (isKnown && item.version <= item.untoldVersion) return [];
      const needsRecheck = item.isBackdated || (isKnown && !hasFeed && form !== "versioned");
      if (needsRecheck && !rechecksAll) return [];
      if (faults.some((fault) => this.#withholds(fault, item, isKnown))) return [];
      return [item, ...item.replies].map((part) => rowOf(item, part)).filter((row) => !this.has(row));
    });
  }

  #withholds(fault: Fault, item: Item, isKnown: boolean) {
    const { form, declares, pageSize } = this.#history;
    if (fault.partition !== item.partition) return false;
    if (fault.of === "partition") return true;
    // What was there before the feed started is history, which goes on when the feed cannot.
    const needsFeed = form === "feed" || (form === "windowed" && (isKnown || !this.#isHistory(item)));
    if (fault.of === "feed") return needsFeed;
    if (fault.of === "item") return fault.item === item || (needsFeed && !declares.kept);
    // Nothing leads past a page that fails, and it takes its neighbours with it.
    if (isKnown || form === "tied" || form === "versioned" || form === "windowed") return true;
    const between = this.#account.alive.filter(
      ({ partition, position }) =>
        partition === item.partition && position < item.position && position >= (fault.item?.position ?? 0),
    );
    return between.length < pageSize;
  }

  #isHistory(item: Item) {
    return this.#account.items.indexOf(item) < (this.#history.rounds[0]?.inserts ?? 0);
  }
}
