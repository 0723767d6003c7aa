import type * as z from "zod";
import { ConfigError, messageOf, Refusal, SystemError, TransientError } from "../errors.ts";
import { describeIssue } from "../input/issues.ts";
import { backoffDelay, patienceMs, sleep, timeoutMs } from "./backoff.ts";
import { Lane } from "./lane.ts";
import { LearnedPace, perSecond, type Quota, QuotaWindow } from "./pace.ts";
import { currentTask, OutOfTime, type Task } from "./task.ts";

/** What to do about a failed request. */
export type Verdict =
  /** A passing fault: back off and ask again. */
  | { action: "retry"; afterMs?: number }
  /** A rate limit: the request's lane, or every lane, waits. */
  | { action: "wait"; afterMs?: number; everyLane?: boolean }
  /** The service withholds this partition or item. */
  | { action: "skip"; message: string }
  /** The user must act. */
  | { action: "config"; message: string }
  /** Pointless to repeat: the error goes to the caller as it is. */
  | { action: "fail" };

export interface ServiceRules {
  /** The service's name in messages. */
  name: string;
  /** Errors of Gapless's own classes never reach it. `failures` counts this request's earlier ones. */
  classify(error: unknown, failures: number): Verdict;
  /** The limit on all requests together. `max_requests_per_second` replaces it. */
  requestQuota?: Quota;
  /** The limit on each lane, charged by cost. */
  laneQuota?: Quota;
  /** For a service that allows bursts: go until refused, then learn the rate. */
  learnsPace?: boolean;
  /** Requests in flight in one lane. The default is 8. */
  concurrency?: number;
}

export interface RequestOptions {
  /** Names the request in messages. It must hold no secret. */
  label: string;
  /** Requests that the service limits together share a lane. */
  lane?: string;
  cost?: number;
}

export interface PolicySettings {
  maxRequestsPerSecond?: number | undefined;
  /** Caps both the time spent on failures and any single wait. */
  patienceMs?: number | undefined;
}

/** A success status with a body that is not what the service documents. It is retried. */
export class MalformedAnswer extends Error {}
class Timeout extends Error {}

const ANNOUNCE_WAITS_FROM_MS = 5000;
const LONGEST_WAIT_MS = 3_600_000;
const REFUSALS_BEFORE_GIVING_UP = 3;

/** Paces, times out, retries and classifies every request to one service. */
export class RequestPolicy {
  readonly #rules: ServiceRules;
  readonly #paces: boolean;
  readonly #requestWindow: QuotaWindow | undefined;
  readonly #patienceMs: number;
  readonly #longestWaitMs: number;
  readonly #lanes = new Map<string, Lane>();
  #everyLanePausedUntil = 0;
  #sent = 0;

  constructor(rules: ServiceRules, settings: PolicySettings = {}) {
    const rate = settings.maxRequestsPerSecond;
    const quota = rate ? perSecond(rate) : rules.requestQuota;
    this.#rules = rules;
    this.#paces = rate !== 0;
    this.#requestWindow = this.#paces && quota ? new QuotaWindow(quota) : undefined;
    this.#patienceMs = Math.min(settings.patienceMs ?? Infinity, patienceMs());
    this.#longestWaitMs = settings.patienceMs ?? LONGEST_WAIT_MS;
  }

  /** Resolves to the first successful result of `call`, which may be run several times. */
  async send<T>(request: RequestOptions, call: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const task = currentTask();
    const lane = this.#lane(request.lane);
    const ticket = { number: this.#sent++, cost: request.cost ?? 1 };
    let failingSince: number | undefined;
    let timeouts = 0;
    for (let failures = 0; ; failures++) {
      await lane.enter(ticket, this.#waitGuard(task), task.signal);
      let error: unknown;
      try {
        const result = await withTimeout(call, timeoutMs(timeouts), task.signal);
        lane.succeeded();
        task.answered++;
        return result;
      } catch (caught) {
        error = caught;
      } finally {
        lane.leave();
      }

      if (error instanceof Timeout) timeouts++;
      const verdict = this.#judge(error, failures);
      const waitMs = verdict.afterMs || backoffDelay(failures + 1);
      if (verdict.action === "wait") {
        lane.refused(waitMs);
        if (verdict.everyLane)
          this.#everyLanePausedUntil = Math.max(this.#everyLanePausedUntil, Date.now() + waitMs);
        const stalled = Date.now() - lane.lastSuccess > this.#patienceMs;
        if (stalled && failures + 1 >= REFUSALS_BEFORE_GIVING_UP) throw this.#giveUp(request, error);
      } else {
        failingSince ??= Date.now();
        if (Date.now() + waitMs > task.deadline) throw new OutOfTime();
        if (Date.now() + waitMs - failingSince > this.#patienceMs) throw this.#giveUp(request, error);
        if (failures > 0) task.onRetry?.(`retrying ${request.label} after ${messageOf(error).slice(0, 100)}`);
        await sleep(waitMs, task.signal);
      }
    }
  }

  /** For a service whose headers say that a lane's allowance is spent: holds it without a refusal. */
  pause(laneName: string, ms: number): void {
    const lane = this.#lane(laneName);
    if (this.#paces) lane.pausedUntil = Math.max(lane.pausedUntil, Date.now() + ms);
  }

  #judge(error: unknown, failures: number): Extract<Verdict, { action: "retry" | "wait" }> {
    if (error instanceof Timeout || error instanceof MalformedAnswer) return { action: "retry" };
    const settled = [OutOfTime, ConfigError, TransientError, SystemError, Refusal];
    if (settled.some((kind) => error instanceof kind)) throw error;
    const verdict = this.#rules.classify(error, failures);
    if (verdict.action === "skip") throw new Refusal(verdict.message, { cause: error });
    if (verdict.action === "config") throw new ConfigError(verdict.message, { cause: error });
    if (verdict.action === "fail") throw error;
    return verdict;
  }

  #waitGuard(task: Task): (until: number) => number {
    let announced = 0;
    return (laneReady) => {
      task.signal?.throwIfAborted();
      const now = Date.now();
      const until = Math.max(laneReady, this.#everyLanePausedUntil);
      if (until > task.deadline && !(task.finishOnceStarted && task.answered > 0)) throw new OutOfTime();
      if (until - now >= ANNOUNCE_WAITS_FROM_MS && until > announced) {
        announced = until;
        task.waitingUntil = until;
        task.onLongWait(until);
      }
      if (until - now > this.#longestWaitMs) {
        throw new TransientError(
          `${this.#rules.name} is rate limiting this account until ${new Date(until).toISOString()}. ` +
            "Progress is kept; run again after that time.",
        );
      }
      return until;
    };
  }

  #giveUp(request: RequestOptions, error: unknown): TransientError {
    const cause = error instanceof Error && error.cause instanceof Error ? `: ${error.cause.message}` : "";
    return new TransientError(
      `${this.#rules.name} kept failing on ${request.label} (${`${messageOf(error)}${cause}`.slice(0, 300)}). ` +
        "Progress is kept; check the network and the service's status, then run again.",
    );
  }

  #lane(name = ""): Lane {
    const { laneQuota, learnsPace, concurrency = 8 } = this.#rules;
    const lane =
      this.#lanes.get(name) ??
      new Lane({
        costs: this.#paces && laneQuota ? new QuotaWindow(laneQuota) : undefined,
        requests: this.#requestWindow,
        learned: this.#paces && learnsPace ? new LearnedPace() : undefined,
        concurrency,
      });
    this.#lanes.set(name, lane);
    return lane;
  }
}

/** Checks an answer's shape, and returns the answer itself so that no undeclared field is dropped. */
export function expectShape<Shape extends z.ZodType>(shape: Shape, answer: unknown): z.input<Shape> {
  const result = shape.safeParse(answer);
  if (result.success) return answer as z.input<Shape>;
  throw new MalformedAnswer(`unexpected answer: ${describeIssue(result.error, answer)}`);
}

/** The race also ends a call whose SDK ignores the signal. */
function withTimeout<T>(
  call: (signal: AbortSignal) => Promise<T>,
  ms: number,
  stop?: AbortSignal,
): Promise<T> {
  const controller = new AbortController();
  const { promise: abandoned, reject } = Promise.withResolvers<never>();
  const abandon = (reason: unknown): void => {
    reject(reason);
    controller.abort(reason);
  };
  const onStop = (): void => abandon(stop?.reason);
  const timer = setTimeout(() => abandon(new Timeout(`no answer in ${ms / 1000} s`)), ms);
  stop?.addEventListener("abort", onStop);
  return Promise.race([abandoned, Promise.resolve(controller.signal).then(call)]).finally(() => {
    clearTimeout(timer);
    stop?.removeEventListener("abort", onStop);
  });
}
