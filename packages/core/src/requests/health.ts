import { patienceMs, sleep, timeoutMs } from "./backoff.ts";
import { now } from "./monotonic.ts";
import { asSharedTask } from "./task.ts";

/** Knows whether any request to the service is succeeding, which tells one bad item from an outage. */
export class Health {
  #probe: (() => Promise<unknown>) | undefined;
  #probing: Promise<void> | undefined;
  #requests = 0;
  /** The number of the latest request that succeeded. */
  #lastSuccess = 0;

  /** Names a request that is known to work, for when the failing thing is all that is left to read. */
  probeWith(probe: () => Promise<unknown>): void {
    this.#probe = probe;
  }

  /** Marks this moment. Answers that are already on their way say nothing about the time after it. */
  get mark(): number {
    return this.#requests;
  }

  /** Numbers a request as it is sent. */
  sending(): number {
    return ++this.#requests;
  }

  succeeded(request: number): void {
    this.#lastSuccess = Math.max(this.#lastSuccess, request);
  }

  hasSucceededSince(mark: number): boolean {
    return this.#lastSuccess > mark;
  }

  /** Whether a request that was sent after `mark` has succeeded. If none has, it makes one. */
  async isUpSince(mark: number): Promise<boolean> {
    // A source that makes its requests some other way leaves nothing to judge by.
    if (this.#requests === 0) return true;
    // A probe that is under way may have left before the mark.
    if (!this.hasSucceededSince(mark)) await this.#probing;
    if (!this.hasSucceededSince(mark) && this.#lastSuccess > 0) {
      this.#probing ??= this.#askService().finally(() => {
        this.#probing = undefined;
      });
      await this.#probing;
    }
    return this.hasSucceededSince(mark);
  }

  async #askService(): Promise<void> {
    const probe = this.#probe;
    if (!probe) return;
    const limitMs = Math.min(timeoutMs(0), Math.max(2000, patienceMs()));
    const ended = new AbortController();
    const asked = asSharedTask({ retryMs: "never", deadline: now() + limitMs, isOwed: true }, async () =>
      probe(),
    );
    // The probe may itself be waiting for the failing request, such as the renewal of a token.
    await Promise.race([asked, sleep(limitMs, ended.signal)]).catch(() => {});
    ended.abort();
  }
}
