import { retryAfterMs } from "../requests/backoff.ts";
import type { Verdict } from "../requests/policy.ts";

// A longer answer is left out whole, since a secret that was cut in half could not be masked.
const LONGEST_QUOTED_BODY = 300;

export class HttpError extends Error {
  readonly status: number;
  readonly headers: Headers;
  readonly body: string;
  readonly path: string;

  constructor(response: Response, body: string) {
    super(`HTTP ${response.status}`);
    this.status = response.status;
    this.headers = response.headers;
    this.body = body;
    this.path = URL.parse(response.url)?.pathname ?? "";
    // Nothing else explains a request that the service calls wrong.
    if (usualVerdict(this, "").action !== "fail") return;
    this.message += ` for ${this.path}${body && body.length <= LONGEST_QUOTED_BODY ? `: ${body}` : ""}`;
  }
}

/** The status that the service answered with, where that is what made a request of `HttpClient` fail. */
export function statusOf(error: unknown): number | undefined {
  if (error instanceof HttpError) return error.status;
  return error instanceof Error && error.cause instanceof HttpError ? error.cause.status : undefined;
}

/** What most services mean by a status. */
export function usualVerdict({ status, headers, path }: HttpError, service: string): Verdict {
  const afterMs = retryAfterMs(headers.get("retry-after"));
  if (status === 429) return { action: "wait", afterMs };
  if (status === 408 || status >= 500) return { action: "retry", afterMs };
  if (status === 401) {
    return {
      action: "config",
      message: `${service} refused the credentials. Check them, or create new ones.`,
    };
  }
  if (status === 403 || status === 404) {
    return {
      action: "skip",
      message: `${service} answered ${status} for ${path}. Check that it exists and that these credentials may read it.`,
    };
  }
  return { action: "fail" };
}
