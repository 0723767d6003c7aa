import { Outage, RateLimited } from "../errors.ts";
import { patienceMs, sleep, timeoutMs } from "./backoff.ts";
import { now } from "./monotonic.ts";
import { asSharedTask, OutOfTime } from "./task.ts";

/** How the probe fared. One that is `held` by a rate limit tells nothing yet. */
export type Probed = "answered" | "refused" | "held" | "down";

const SHORTEST_PROBE_MS = 3000;

/** Knows whether any request to the service is succeeding, which tells one bad item from an outage. */
export class Health {
  #probe: (() => Promise<unknown>) | undefined;
  #probing: Promise<Probed> | undefined;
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

  /** Finds out how the service has been since `mark`. Unless another request has told, it makes one. */
  async probeSince(mark: number): Promise<Probed> {
    // A probe that is under way may have left before the mark.
    if (!this.hasSucceededSince(mark)) await this.#probing;
    if (this.hasSucceededSince(mark)) return "answered";
    this.#probing ??= this.#askService().finally(() => {
      this.#probing = undefined;
    });
    const probed = await this.#probing;
    return this.hasSucceededSince(mark) ? "answered" : probed;
  }

  async #askService(): Promise<Probed> {
    const probe = this.#probe;
    // The probe would wait for the very first request, which is the one that is failing.
    if (!probe || (this.#requests > 0 && this.#lastSuccess === 0)) return "refused";
    const limitMs = Math.max(SHORTEST_PROBE_MS, Math.min(timeoutMs(1), patienceMs()));
    const ended = new AbortController();
    const asked = asSharedTask({ retryMs: "probe", deadline: now() + limitMs }, async () => probe()).then(
      (): Probed => "answered",
      verdictOn,
    );
    // It may itself be waiting for the failing request, such as the renewal of a token.
    const timedOut = sleep(limitMs, ended.signal).then((): Probed => "down");
    return Promise.race([asked, timedOut]).finally(() => ended.abort());
  }
}

function verdictOn(error: unknown): Probed {
  if (error instanceof RateLimited || (error instanceof OutOfTime && !error.cause)) return "held";
  return error instanceof Outage || error instanceof OutOfTime ? "down" : "refused";
}
