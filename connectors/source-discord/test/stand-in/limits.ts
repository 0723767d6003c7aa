import type { StandInAnswer } from "@gapless/testkit";

export interface Limit {
  requests: number;
  perMs: number;
}

/** Discord's two rate limits: one for the bot, and a bucket for each route in each channel or server. */
export class RateLimits {
  global: Limit | undefined;
  bucket: Limit | undefined;
  /** The times of the requests that were let through. */
  readonly allowed: number[] = [];
  refusals = 0;
  readonly #windows = new Map<string, { resetAt: number; used: number }>();

  /** Either a 429, or the headers for the answer. */
  admit(path: string): StandInAnswer {
    const now = Date.now();
    const global = this.global && this.#spend("global", this.global, now);
    if (global && global.left < 0)
      return this.#refuse(global.resetMs, { "x-ratelimit-global": "true", "x-ratelimit-scope": "global" });
    // Nothing says that two routes have different buckets, so the listings of archived threads share one.
    const name = path.includes("/archived/") ? "archived" : path.replaceAll(/\d+|\W/g, "");
    const bucket = this.bucket && this.#spend(`${name} ${/\d+/.exec(path)}`, this.bucket, now);
    const headers = bucket && {
      "x-ratelimit-bucket": name,
      "x-ratelimit-limit": String(this.bucket?.requests),
      "x-ratelimit-remaining": String(Math.max(0, bucket.left)),
      "x-ratelimit-reset": String((now + bucket.resetMs) / 1000),
      "x-ratelimit-reset-after": String(bucket.resetMs / 1000),
    };
    if (bucket && bucket.left < 0)
      return this.#refuse(bucket.resetMs, { ...headers, "x-ratelimit-scope": "user" });
    this.allowed.push(now);
    return { headers };
  }

  #spend(key: string, { requests, perMs }: Limit, now: number) {
    const open = this.#windows.get(key);
    const window = open && open.resetAt > now ? open : { resetAt: now + perMs, used: 0 };
    this.#windows.set(key, window);
    return { left: requests - ++window.used, resetMs: window.resetAt - now };
  }

  #refuse(waitMs: number, headers: Record<string, string>): StandInAnswer {
    this.refusals++;
    const global = "x-ratelimit-global" in headers;
    return {
      status: 429,
      headers: { ...headers, "retry-after": String(Math.ceil(waitMs / 1000)) },
      json: { message: "You are being rate limited.", retry_after: waitMs / 1000, global },
    };
  }
}
