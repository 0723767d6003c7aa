// Answers requests about an account, as badly as the sync's conditions and the lasting faults say.
import type { RequestOptions, ServiceRules } from "../../src/index.ts";
import { Remote } from "../remote.ts";
import { pause, stepWallClock } from "../virtual-time.ts";
import type { Account, Item } from "./account.ts";
import type { Dice } from "./dice.ts";
import type { Conditions, History } from "./history.ts";

export interface Fault {
  kind: "refusal" | "retry" | "fail";
  /** A page fails whenever it would hold `item`. */
  of: "partition" | "page" | "feed" | "item";
  partition: string;
  item?: Item;
}

export const itemName = (item: Item) => `<item ${item.id}>`;
export const partitionName = (id: string) => `<partition ${id}>`;
export const nameOf = ({ of, item, partition }: Fault) =>
  of === "item" && item ? itemName(item) : partitionName(partition);

class Unavailable extends Error {}
export class Broken extends Error {}
class Forbidden extends Error {}
class TooManyRequests extends Error {
  afterMs = 0;
}

// Later than any history ends, so that no sync can take such a date for a past one.
const DATE_AHEAD_MS = 400 * 86_400_000;
const MOST_PASSING_FAILURES = 2;

export class Service extends Remote {
  override rules: ServiceRules = {
    name: "Model",
    classify(error) {
      if (error instanceof TooManyRequests) return { action: "wait", afterMs: error.afterMs };
      if (error instanceof Forbidden) return { action: "skip", message: error.message };
      return { action: error instanceof Unavailable ? "retry" : "fail" };
    },
  };
  readonly history: History;
  readonly account: Account;
  faults: Fault[] = [];
  /** The lasting faults that this sync has run into. */
  met = new Set<Fault>();
  metOutage = false;
  /** The labels of this sync's requests that succeeded. */
  answered: string[] = [];
  onChangeDue = () => {};
  readonly #dice: Dice;
  #conditions!: Conditions;
  #startedAt = 0;
  #limitedUntil = 0;
  #downUntil = 0;

  constructor(history: History, account: Account, dice: Dice) {
    super();
    this.history = history;
    this.account = account;
    this.#dice = dice;
  }

  /** The true time, during a sync. */
  get now() {
    return this.#startedAt + Math.floor(performance.now());
  }

  beginSync(now: number, conditions: Conditions) {
    Object.assign(this, { requests: [], answered: [], met: new Set(), metOutage: false });
    this.#conditions = conditions;
    this.#startedAt = now;
    this.#limitedUntil = 0;
    this.#downUntil = 0;
  }

  override send<T>(request: RequestOptions, answer: () => T): Promise<T> {
    let tries = 0;
    return this.policy.send(request, async () => {
      this.#happen(this.requests.push(request.label) - 1);
      tries++;
      const { requestMs } = this.history;
      if (requestMs > 0) await pause(requestMs * this.#dice.pick([0.5, 1, 1.5]));
      const { failureShare = 0, isDateAhead } = this.#conditions;
      if (this.now < this.#downUntil) {
        this.metOutage = true;
        throw new Unavailable("HTTP 503");
      }
      this.context.observeDate(new Date(this.now + (isDateAhead ? DATE_AHEAD_MS : 0)).toUTCString());
      if (this.now < this.#limitedUntil)
        throw Object.assign(new TooManyRequests("HTTP 429"), { afterMs: this.#limitedUntil - this.now });
      if (this.#dice.chance(failureShare) && tries <= MOST_PASSING_FAILURES)
        throw new Unavailable("HTTP 502");
      const result = answer();
      this.answered.push(request.label);
      return result;
    });
  }

  /** Fails as the first lasting fault that concerns this request says. Only a refusal names the thing. */
  failIf(concerns: (fault: Fault) => boolean) {
    const fault = this.faults.find(concerns);
    if (!fault) return;
    this.met.add(fault);
    if (fault.kind === "refusal") throw new Forbidden(`There is no access to ${nameOf(fault)}.`);
    throw fault.kind === "retry" ? new Unavailable("HTTP 500") : new Broken("HTTP 400");
  }

  failIfHeavy(size: number) {
    if (size > (this.#conditions.largestPage ?? Infinity)) throw new Unavailable("HTTP 504");
  }

  #happen(count: number) {
    const { changesAt = [], rateLimit, outage, clockStep } = this.#conditions;
    for (const at of changesAt) if (at === count) this.onChangeDue();
    if (rateLimit?.at === count) this.#limitedUntil = this.now + rateLimit.forMs;
    if (outage?.at === count) this.#downUntil = this.now + outage.forMs;
    if (clockStep?.at === count) stepWallClock(clockStep.byMs);
  }
}
