import {
  ConfigError,
  describeFailure,
  Outage,
  RateLimited,
  Refusal,
  RequestFailed,
  TransientError,
} from "../errors.ts";
import type { Cause } from "../plan/aside.ts";
import { backoffDelay, patienceMs, sleep } from "../requests/backoff.ts";
import type { Health } from "../requests/health.ts";
import { now } from "../requests/monotonic.ts";
import { currentTask, OutOfTime, Stopped } from "../requests/task.ts";

/** Why one read gave nothing, where that concerns this read alone. */
export type Trouble =
  | ({ kind: "failed" } & Cause)
  /** `cause` is set if it was failing at the time. */
  | { kind: "out of time"; cause: string | undefined }
  | { kind: "rate limited"; error: RateLimited };

export type Attempted<T> = { value: T } | { trouble: Trouble };

export interface Judging {
  health: Health;
  /** A cause may be stored in state, which nothing else keeps secrets out of. */
  mask(text: string): string;
  deadline: number;
}

/** Tells what an error means for the read that met it. One that concerns the whole stream is thrown again. */
export async function judge(error: unknown, { health, mask, deadline }: Judging): Promise<Trouble> {
  if (error instanceof OutOfTime)
    return { kind: "out of time", cause: typeof error.cause === "string" ? error.cause : undefined };
  if (error instanceof RateLimited) return { kind: "rate limited", error };
  if (error instanceof Refusal) return { kind: "failed", cause: mask(error.message), isRefusal: true };
  if (error instanceof RequestFailed) return { kind: "failed", cause: mask(error.message) };
  if (error instanceof Stopped || error instanceof ConfigError || error instanceof TransientError)
    throw error;
  // An answer that nobody expects may be all that the service gives at the moment.
  const cause = mask(describeFailure(error).message);
  const [mark, giveUpAt] = [health.mark, now() + patienceMs()];
  for (let tries = 1; ; tries++) {
    const probed = await health.probeSince(mark);
    if (probed === "answered") return { kind: "failed", cause };
    if (probed === "refused") throw error;
    if (now() > deadline) return { kind: "out of time", cause };
    if (now() > giveUpAt)
      throw new Outage(`${cause} No other request succeeds either. Progress is kept; run again later.`);
    await sleep(backoffDelay(tries), currentTask().signal);
  }
}
