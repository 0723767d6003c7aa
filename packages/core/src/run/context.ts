import { AsyncLocalStorage } from "node:async_hooks";
import type * as z from "zod";
import type { Handover } from "../erasing/handover.ts";
import type { JsonObject } from "../json.ts";
import type { Output } from "../protocol/output.ts";
import { Health } from "../requests/health.ts";
import { now } from "../requests/monotonic.ts";
import { type PolicySettings, RequestPolicy, type ServiceRules } from "../requests/policy.ts";
import { currentTask, type Terms, withTerms } from "../requests/task.ts";
import { FOLLOWED_NAMES, FollowedNames } from "../state/followed-names.ts";
import { Memories } from "../state/memories.ts";
import type { Aside } from "../state/state.ts";
import type { Named } from "../streams/stream.ts";
import { Erasure } from "./erasure.ts";
import { SharedAnswers } from "./shared-answers.ts";
import { judge, type Trouble } from "./trouble.ts";

/** What came of asking for one part of the account, such as a server's channels or a user's mailbox. */
export type Attempt<T> = { value: T } | { part: Named; error: unknown; trouble: Trouble };

interface Missing {
  add(part: Named, trouble: Trouble): void;
}

// The Date header counts whole seconds, so a smaller difference cannot be told from none.
const SMALLEST_SKEW_MS = 2000;
const LONGEST_OPTIONAL_WAIT_MS = 30_000;

/** What core lends a connector's client. */
export class SourceContext {
  readonly #output: Output;
  readonly #policy: PolicySettings;
  readonly #answers = new SharedAnswers();
  readonly #warned = new Set<string>();
  readonly #health = new Health();
  readonly #failingParts = new Set<string>();
  readonly #missing = new AsyncLocalStorage<Missing>();
  /** The same, but also while a timeline's pages are read. */
  readonly #leftOut = new AsyncLocalStorage<Missing>();
  // The wall clock is read once, so that a step of it during the sync has no effect.
  readonly #wallOffsetMs: number = Date.now() - now();
  readonly #endings: ReadonlyMap<string, PromiseWithResolvers<void>>;
  #memories = new Memories();
  #erasure: Erasure | undefined;
  #saved: JsonObject;
  #skewMs: number | undefined;

  constructor(output: Output, saved: JsonObject, policy: PolicySettings, selected: readonly string[]) {
    this.#output = output;
    this.#saved = saved;
    this.#policy = { ...policy, health: this.#health, warn: (message) => this.warn(message) };
    this.#endings = new Map(selected.map((stream) => [stream, Promise.withResolvers()]));
  }

  /** Set only where the archive has erased someone. */
  get erasure(): Erasure | undefined {
    return this.#erasure;
  }

  /** A request policy that honours the user's settings. */
  requests(rules: ServiceRules): RequestPolicy {
    return new RequestPolicy(rules, this.#policy);
  }

  /** Says each thing once, however many streams meet it. */
  warn(message: string): void {
    if (this.#warned.size < this.#warned.add(message).size) this.#output.warn(message);
  }

  /**
   * Says that the service tells of something and will not give it. The stream that calls this warns of it, and
   * `gapless status` shows it until a sync no longer says so. Outside a stream it is only a warning.
   */
  leaveOut(thing: Named, cause: string): void {
    const missing = this.#leftOut.getStore();
    if (missing) missing.add(thing, { kind: "failed", cause: this.#output.mask(cause), isRefusal: true });
    else this.warn(cause);
  }

  /** For a setting that chooses things by their names, which can change. Open it in a stream, not while connecting. */
  followNames(setting: string, typed: readonly string[]): FollowedNames {
    const memory = this.memory(FOLLOWED_NAMES + setting, [...this.#endings.keys()]);
    return new FollowedNames(memory, typed, () => this.#memories.partitionNames());
  }

  /** Keeps a secret that was not in the config, such as a fetched token, out of the output. */
  addSecret(value: string | undefined): void {
    this.#output.secrets.add(value);
  }

  /** Has the runner save a changed config, such as one with a rotated token. */
  saveConfig(change: (saved: JsonObject) => JsonObject): void {
    this.#saved = change(this.#saved);
    this.#output.control(this.#saved);
  }

  isSelected(stream: string): boolean {
    return this.#endings.has(stream);
  }

  /** Resolves once those of `streams` that are being read have ended, however they did. */
  async ended(streams: readonly string[]): Promise<void> {
    await Promise.all(streams.map((stream) => this.#endings.get(stream)?.promise));
  }

  /**
   * Facts that are kept between syncs, in the states of `streams`. Each checkpoint of theirs stores the map
   * as it is then, so keep it small and free of secrets. Open it in a stream, not while connecting.
   */
  memory(name: string, streams: readonly string[]): Map<string, string> {
    return this.#memories.open(name, streams);
  }

  /**
   * Fetches once for those of `streams` that are being read. The answer is plain JSON, and read-only.
   * `isWanted` can tell that no other stream will ask for it, so that it is not kept.
   */
  share<T>(
    streams: readonly string[],
    key: string,
    fetch: () => Promise<T>,
    isWanted?: (answer: T) => boolean,
  ): Promise<T> {
    const readers = streams.filter((stream) => this.isSelected(stream)).length;
    return this.#answers.get(key, readers, fetch, isWanted);
  }

  /**
   * Asks for one part of the account, so that its failure costs only that part. The result may be kept
   * and used by several streams, each through `succeeded`. An error that concerns the whole account is thrown.
   */
  async attempt<T>(part: Named, ask: () => Promise<T>): Promise<Attempt<T>> {
    const retryMs = this.#failingParts.has(part.id) ? 0 : currentTask().retryMs;
    const attempted = await this.#ask({ retryMs }, ask);
    return "value" in attempted ? attempted : { part, ...attempted };
  }

  /** For a request that only adds to the data. It is tried briefly, and gives undefined if it alone fails or must wait long. */
  async optional<T>(ask: () => Promise<T>): Promise<T | undefined> {
    const attempted = await this.#ask({ retryMs: 0, longestWaitMs: LONGEST_OPTIONAL_WAIT_MS }, ask);
    if ("value" in attempted) return attempted.value;
    if (attempted.trouble.kind === "out of time") throw attempted.error;
    return undefined;
  }

  async #ask<T>(
    terms: Terms,
    ask: () => Promise<T>,
  ): Promise<{ value: T } | { error: unknown; trouble: Trouble }> {
    try {
      return { value: await withTerms(terms, ask) };
    } catch (error) {
      return { error, trouble: await this.judge(error, currentTask().deadline) };
    }
  }

  /**
   * The values of the attempts that succeeded. The stream whose `partitions`, `parents` or list page
   * calls this sets the others aside. Anywhere else, as in `check`, the first failure is thrown.
   */
  succeeded<T>(attempts: readonly Attempt<T>[]): T[] {
    const missing = this.#missing.getStore();
    return attempts.flatMap((attempt) => {
      if ("value" in attempt) return [attempt.value];
      if (!missing) throw attempt.error;
      missing.add(attempt.part, attempt.trouble);
      return [];
    });
  }

  /** Learns the service's clock from an answer's Date header, so that a wrong local clock hides no edit. */
  observeDate(header: string | null | undefined): void {
    const skew = Date.parse(header ?? "") - this.localTime();
    if (!Number.isNaN(skew)) this.#skewMs = Math.max(this.#skewMs ?? skew, skew);
  }

  /** A local time by the service's clock, erring early. */
  serviceTime(local: number = this.localTime()): number {
    return local + this.serviceAheadMs;
  }

  // The rest is for the engine.

  localTime(): number {
    return Math.round(now() + this.#wallOffsetMs);
  }

  get serviceAheadMs(): number {
    return Math.abs(this.#skewMs ?? 0) < SMALLEST_SKEW_MS ? 0 : (this.#skewMs ?? 0);
  }

  /** Makes a request if none has been answered yet, so that the service's clock is known. */
  async hearFromService(): Promise<void> {
    await this.#health.probeSince(0);
  }

  streamEnded(stream: string): void {
    this.#endings.get(stream)?.resolve();
  }

  erase(handover: z.output<typeof Handover>): void {
    const erasure = new Erasure(handover, {
      memory: (name, streams) => this.memory(name, streams),
      onItems: (erased_items) =>
        this.#output.message({
          type: "LOG",
          log: { level: "DEBUG", message: "Left out what an erased person wrote.", erased_items },
        }),
    });
    this.#erasure = erasure;
    this.#output.withoutPeople = (text) => erasure.mask(text);
  }

  rememberIn(memories: Memories): void {
    this.#memories = memories;
  }

  probeWith(probe: () => Promise<unknown>): void {
    this.#health.probeWith(() => this.#missing.exit(() => this.#leftOut.exit(probe)));
  }

  judge(error: unknown, deadline = Infinity): Promise<Trouble> {
    return judge(error, { health: this.#health, mask: (text) => this.#output.mask(text), deadline });
  }

  expectFailureOf(parts: readonly Aside[]): void {
    for (const { key } of parts) this.#failingParts.add(key);
  }

  reportingTo<T>(missing: Missing, work: () => T): T {
    return this.#missing.run(missing, () => this.leavingOutOf(missing, work));
  }

  leavingOutOf<T>(missing: Missing, work: () => T): T {
    return this.#leftOut.run(missing, work);
  }
}
