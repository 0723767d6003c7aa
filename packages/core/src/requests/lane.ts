import { sleep } from "./backoff.ts";
import { now as monotonicNow } from "./monotonic.ts";
import type { LearnedPace, QuotaWindow } from "./pace.ts";

export interface LaneLimits {
  /** Charged each request's cost. */
  costs: QuotaWindow | undefined;
  /** The same, but shared by all lanes. */
  sharedCosts: QuotaWindow | undefined;
  /** Charged one a request, and shared by all lanes. */
  requests: QuotaWindow | undefined;
  learned: LearnedPace | undefined;
  concurrency: number;
}

export interface Ticket {
  /** Its place in the order of asking. */
  number: number;
  cost: number;
}

const CAUTIOUS_REQUESTS = 3;
const LOOK_AGAIN_MS = 1000;

/** The requests that a service limits together. They start in the order in which they were asked for. */
export class Lane {
  pausedUntil = 0;
  /** Set once the service has refused this lane for too long. No further request is sent. */
  givenUp: Error | undefined;
  lastSuccess: number = monotonicNow();
  readonly #limits: LaneLimits;
  readonly #queue: { number: number; wakeUp(): void }[] = [];
  #inFlight = 0;
  // After a refusal requests go one at a time, or every waiting one would be refused in turn.
  #cautiousFor: number;

  constructor(limits: LaneLimits) {
    this.#limits = limits;
    // An unknown limit may be one request a minute, and a burst would leave it to chance whose that is.
    this.#cautiousFor = limits.learned ? CAUTIOUS_REQUESTS : 0;
  }

  /** Waits for a turn. `beforeWaiting` hears of the earliest start, may put it later, and throws to leave the queue. */
  async enter(
    { number, cost }: Ticket,
    beforeWaiting: (ready: { byOwnLimits: number; byAll: number }) => number,
    signal?: AbortSignal,
  ): Promise<void> {
    const ticket = { number, wakeUp: (): void => {} };
    // A request that is sent again keeps its place.
    this.#queue.splice(this.#queue.findLastIndex((other) => other.number < number) + 1, 0, ticket);
    try {
      for (;;) {
        if (this.givenUp) throw this.givenUp;
        const now = monotonicNow();
        const until = beforeWaiting(this.#readyAt(cost, now));
        const room = this.#cautiousFor > 0 ? 1 : this.#limits.concurrency;
        if (until > now) {
          await sleep(Math.min(until - now, LOOK_AGAIN_MS), signal);
        } else if (this.#queue[0] === ticket && this.#inFlight < room) {
          this.#start(cost, now);
          return;
        } else {
          await new Promise<void>((resolve) => {
            const timer = setTimeout(resolve, LOOK_AGAIN_MS);
            ticket.wakeUp = (): void => {
              clearTimeout(timer);
              resolve();
            };
          });
        }
      }
    } finally {
      this.#queue.splice(this.#queue.indexOf(ticket), 1);
      this.#queue[0]?.wakeUp();
    }
  }

  leave(): void {
    this.#inFlight--;
    this.#queue[0]?.wakeUp();
  }

  succeeded(): void {
    this.lastSuccess = monotonicNow();
    this.#cautiousFor = Math.max(0, this.#cautiousFor - 1);
    this.#limits.learned?.succeeded();
  }

  refused(waitMs: number): void {
    const now = monotonicNow();
    if (now >= this.pausedUntil) this.#limits.learned?.refused(now, waitMs);
    this.pausedUntil = Math.max(this.pausedUntil, now + waitMs);
    this.#cautiousFor = CAUTIOUS_REQUESTS;
  }

  #readyAt(cost: number, now: number): { byOwnLimits: number; byAll: number } {
    const { costs, sharedCosts, requests, learned } = this.#limits;
    const byOwnLimits = Math.max(
      now,
      this.pausedUntil,
      costs?.readyAt(cost, now) ?? 0,
      learned?.readyAt() ?? 0,
    );
    return {
      byOwnLimits,
      byAll: Math.max(byOwnLimits, sharedCosts?.readyAt(cost, now) ?? 0, requests?.readyAt(1, now) ?? 0),
    };
  }

  #start(cost: number, now: number): void {
    this.#inFlight++;
    this.#limits.costs?.spend(cost, now);
    this.#limits.sharedCosts?.spend(cost, now);
    this.#limits.requests?.spend(1, now);
    this.#limits.learned?.started(now);
  }
}
