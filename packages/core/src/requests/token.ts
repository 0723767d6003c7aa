import { now } from "./monotonic.ts";
import { asSharedTask, currentTask } from "./task.ts";

export interface AccessToken {
  value: string;
  /** Epoch milliseconds, where known. */
  expiresAt?: number | undefined;
}

const RENEW_EARLY_MS = 60_000;

/** An access token that is renewed once for all callers, since a refresh token may be good for one use only. */
export class RenewableToken {
  #token: AccessToken | undefined;
  #renewAt: number;
  #renewal: Promise<AccessToken> | undefined;
  readonly #renew: () => Promise<AccessToken>;

  constructor(saved: AccessToken | undefined, renew: () => Promise<AccessToken>) {
    this.#token = saved;
    this.#renewAt = now() + lifetimeOf(saved) - RENEW_EARLY_MS;
    this.#renew = renew;
  }

  /**
   * Runs `call` with a valid token, and again with a new one if the service calls the first expired.
   * `call` is given a getter, since a token can be renewed while a request waits for its turn.
   */
  async use<T>(call: (token: () => string) => Promise<T>, isExpiry: (error: unknown) => boolean): Promise<T> {
    const isDue = !this.#token || now() >= this.#renewAt;
    if (isDue) await this.#replace(this.#token);
    let used = this.#token;
    const current = (): string => {
      used = this.#token;
      return used?.value ?? "";
    };
    try {
      return await call(current);
    } catch (error) {
      if (!isExpiry(error)) throw error;
      await this.#replace(used);
      return call(current);
    }
  }

  async #replace(stale: AccessToken | undefined): Promise<void> {
    if (this.#token !== stale) return;
    // A renewal is never cut short: the service may already have revoked the old refresh token.
    const { retryMs } = currentTask();
    this.#renewal ??= asSharedTask({ retryMs: retryMs === "probe" ? 0 : retryMs }, this.#renew)
      .then((token) => {
        const lifetime = lifetimeOf(token);
        this.#renewAt = now() + Math.max(lifetime / 2, lifetime - RENEW_EARLY_MS);
        this.#token = token;
        return token;
      })
      .finally(() => {
        this.#renewal = undefined;
      });
    await this.#renewal;
  }
}

function lifetimeOf(token: AccessToken | undefined): number {
  return (token?.expiresAt ?? Infinity) - Date.now();
}
