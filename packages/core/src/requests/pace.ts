/** So many units in any span of `perMs`. A request costs one unit unless it says otherwise. */
export interface Quota {
  units: number;
  perMs: number;
}

/** Counts what was spent in the last window, which is safe whether the service's windows slide or are fixed. */
export class QuotaWindow {
  readonly #quota: Quota;
  readonly #spent: { at: number; cost: number }[] = [];
  #total = 0;

  constructor(quota: Quota) {
    this.#quota = quota;
  }

  readyAt(cost: number, now: number): number {
    // Requests reach the service with some jitter, so the window is held a little longer.
    const span = this.#quota.perMs + Math.min(250, this.#quota.perMs * 0.04);
    while (this.#spent[0] && this.#spent[0].at + span <= now) this.#total -= this.#spent.shift()?.cost ?? 0;
    let excess = this.#total + cost - this.#quota.units;
    let ready = now;
    for (const entry of this.#spent) {
      if (excess <= 0) break;
      excess -= entry.cost;
      ready = entry.at + span;
    }
    return ready;
  }

  spend(cost: number, now: number): void {
    this.#spent.push({ at: now, cost });
    this.#total += cost;
  }
}

export function perSecond(requests: number): Quota {
  const units = Math.max(1, Math.floor(requests));
  return { units, perMs: (units / requests) * 1000 };
}

const SUCCESSES_BEFORE_SPEEDING_UP = 5;

/** Learns a rate that the service does not publish from its refusals, and keeps probing for a better one. */
export class LearnedPace {
  #intervalMs = 0;
  #lastStart = 0;
  #refusedAt: number | undefined;
  #successesSinceRefusal = 0;

  readyAt(): number {
    return this.#lastStart + this.#intervalMs;
  }

  started(now: number): void {
    this.#lastStart = now;
  }

  succeeded(): void {
    if (++this.#successesSinceRefusal % SUCCESSES_BEFORE_SPEEDING_UP === 0) this.#intervalMs /= 2;
  }

  refused(now: number, waitMs: number): void {
    // One refusal says little. Two give a whole cycle: so many successes for so long a wait.
    if (this.#refusedAt !== undefined && this.#successesSinceRefusal > 0) {
      const cycle = (now - this.#refusedAt) / this.#successesSinceRefusal;
      this.#intervalMs = Math.min(cycle, this.#intervalMs + waitMs / this.#successesSinceRefusal);
    }
    this.#refusedAt = now;
    this.#successesSinceRefusal = 0;
  }
}
