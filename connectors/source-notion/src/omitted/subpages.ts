// Search promises only what is shared directly. The other pages are known by their blocks in a parent.
import { covers, type Saved, type SourceContext, someNames } from "@gapless/core";
import {
  editMinute,
  type Identified,
  isInTrash,
  isWhole,
  minutes,
  timeText,
  type Whole,
} from "../objects.ts";

// Each takes 60 characters of state.
const MOST_SUBPAGES = 20_000;

/** A subpage is `unsure` until search has been read past it. */
type Status = "unsure" | "omitted" | "trashed";

interface Subpage {
  id: string;
  status: Status;
  minute: bigint;
}

/** The subpages that search has not shown. Only `blocks` can find them, so its state keeps them. */
export class Subpages {
  readonly #context: SourceContext;
  /** What search has shown in this sync. */
  readonly #searched = new Set<string>();
  readonly #firstMinute: bigint;
  #isRefresh = false;

  constructor(context: SourceContext, startDate = 0) {
    this.#firstMinute = minutes.positionAt(startDate);
    this.#context = context;
  }

  /** The one that has gone longest without a look comes first. */
  get #memory(): Map<string, string> {
    return this.#context.memory("subpages", ["blocks"]);
  }

  metBlock(block: Identified): void {
    if (!this.#context.isSelected("blocks")) return;
    const { id } = block;
    const known = this.#get(id);
    const minute = isWhole(block) ? editMinute(block) : minutes.positionAt(this.#context.serviceTime());
    // Search is not read below the start date, so every older subpage would seem omitted.
    if (this.#searched.has(id) || minute < this.#firstMinute) return;
    if (!known && this.#memory.size >= MOST_SUBPAGES) {
      this.#context.leaveOut(
        { id: "further subpages" },
        `Search has not shown over ${MOST_SUBPAGES} subpages, and further ones are not looked for. Share their parents directly with the integration.`,
      );
      return;
    }
    if (!known || (isWhole(block) && minute > known.minute))
      this.#put({ id, status: known?.status ?? "unsure", minute });
  }

  metInSearch(pages: readonly Identified[]): void {
    if (!this.#context.isSelected("blocks")) return;
    for (const { id } of pages) {
      this.#searched.add(id);
      this.#memory.delete(id);
    }
  }

  /** Settles those that are unsure, by what `blocks` has synced. One that lies in a gap of search waits for it. */
  settle(saved: Saved): void {
    this.#isRefresh = saved.isRefresh;
    const ranges = saved.rangesOf("search") ?? [];
    const isInGap = (minute: bigint): boolean =>
      minute <= (ranges[0]?.newest ?? -1n) && !covers(ranges, minute);
    for (const page of this.#all().filter(({ status }) => status === "unsure")) {
      if (saved.hasVersion(page.id)) this.#memory.delete(page.id);
      else if (!isInGap(page.minute)) this.#put({ ...page, status: "omitted" });
    }
  }

  /** As they were last seen, with only what tells whether they have changed. */
  omitted(): Whole[] {
    return this.#all()
      .filter(({ status }) => status !== "unsure")
      .map(({ id, status, minute }) => {
        const time = timeText(minute);
        return { id, created_time: time, last_edited_time: time, in_trash: status === "trashed" };
      });
  }

  /** `page` is undefined where it is gone, or no longer shared. */
  lookedAt(id: string, page: Whole | undefined): void {
    if (this.#memory.delete(id) && page)
      this.#put({ id, status: isInTrash(page) ? "trashed" : "omitted", minute: editMinute(page) });
  }

  /** A full refresh finds them, but no sync comes after it to read them. */
  warnOfUnread(): void {
    const unread = this.#all().filter(({ status }) => status === "unsure");
    if (!this.#isRefresh || unread.length === 0) return;
    this.#context.warn(
      `Notion's search leaves out these subpages, and only incremental syncs read them: ${someNames(unread.map(({ id }) => id))}.`,
    );
  }

  #all(): Subpage[] {
    return [...this.#memory.keys()].flatMap((id) => this.#get(id) ?? []);
  }

  #get(id: string): Subpage | undefined {
    const [, status, minute] = /^(unsure|omitted|trashed) (\d{1,9})$/.exec(this.#memory.get(id) ?? "") ?? [];
    return minute ? { id, status: status as Status, minute: BigInt(minute) } : undefined;
  }

  #put({ id, status, minute }: Subpage): void {
    this.#memory.set(id, `${status} ${minute}`);
  }
}
