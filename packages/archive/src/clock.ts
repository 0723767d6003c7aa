// A view shows the version with the latest time, so a later sync must give later times, whatever the clock says.
import type { SavedState } from "./state.ts";

/** A sync that died may have stored records for a while after it last noted the time. */
const UNNOTED_MS = 3_600_000;

export class ArchiveClock {
  /** What must be added to this machine's clock to get past every time in the archive. It is 0 unless one was wrong. */
  readonly shiftMs: number;
  readonly startedAt: number;
  readonly #state: SavedState["content"];
  readonly #started = performance.now();

  constructor({ content }: SavedState, hasLastDied: boolean) {
    const now = Date.now();
    // The first release noted only when its last sync began.
    const latest = content.latest_time ?? (Date.parse(content.last_sync?.started_at ?? "") || 0);
    const isExact = content.latest_time !== undefined && !hasLastDied;
    this.shiftMs = latest < now ? 0 : latest + 1 - now + (isExact ? 0 : UNNOTED_MS);
    this.startedAt = now + this.shiftMs;
    this.#state = content;
  }

  /** Notes in the state a time that no record so far is past, even if the clock has been set back meanwhile. */
  note(): void {
    const elapsed = Math.ceil(performance.now() - this.#started);
    const times = [Date.now() + this.shiftMs, this.startedAt + elapsed, this.#state.latest_time ?? 0];
    this.#state.latest_time = Math.max(...times);
  }
}
