import {
  ConfigError,
  describeFailure,
  RateLimited,
  Refusal,
  RequestFailed,
  TransientError,
} from "../errors.ts";
import type { Cause } from "../plan/aside.ts";
import type { Health } from "../requests/health.ts";
import { OutOfTime, Stopped } from "../requests/task.ts";

/** Why one read gave nothing, where that concerns this read alone. */
export type Trouble =
  | ({ kind: "failed" } & Cause)
  /** `cause` is set if it was failing at the time. */
  | { kind: "out of time"; cause: string | undefined }
  | { kind: "rate limited"; error: RateLimited };

export type Attempted<T> = { value: T } | { trouble: Trouble };

/** Tells what an error means for the read that met it. One that concerns the whole stream is thrown again. */
export async function judge(
  error: unknown,
  health: Health,
  mask: (text: string) => string,
): Promise<Trouble> {
  if (error instanceof OutOfTime)
    return { kind: "out of time", cause: typeof error.cause === "string" ? error.cause : undefined };
  if (error instanceof RateLimited) return { kind: "rate limited", error };
  if (error instanceof Refusal) return { kind: "failed", cause: mask(error.message), isRefusal: true };
  if (error instanceof RequestFailed) return { kind: "failed", cause: mask(error.message) };
  if (error instanceof Stopped || error instanceof ConfigError || error instanceof TransientError)
    throw error;
  // An answer that nobody expects may be all that the service gives at the moment.
  if (!(await health.isUpSince(health.mark))) throw error;
  return { kind: "failed", cause: mask(describeFailure(error).message) };
}
