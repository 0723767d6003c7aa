import type { JsonObject } from "../json.ts";
import type { Output } from "../protocol/output.ts";
import { type PolicySettings, RequestPolicy, type ServiceRules } from "../requests/policy.ts";
import { SharedAnswers } from "./shared-answers.ts";

// The Date header counts whole seconds, so a smaller difference cannot be told from none.
const SMALLEST_SKEW_MS = 2000;

/** What core lends a connector's client. */
export class SourceContext {
  readonly #output: Output;
  readonly #policy: PolicySettings;
  readonly #selected: ReadonlySet<string>;
  readonly #answers = new SharedAnswers();
  readonly #warned = new Set<string>();
  #saved: JsonObject;
  #skewMs: number | undefined;

  constructor(output: Output, saved: JsonObject, policy: PolicySettings, selected: readonly string[]) {
    this.#output = output;
    this.#saved = saved;
    this.#policy = policy;
    this.#selected = new Set(selected);
  }

  /** A request policy that honours the user's settings. */
  requests(rules: ServiceRules): RequestPolicy {
    return new RequestPolicy(rules, this.#policy);
  }

  /** Says each thing once, however many streams meet it. */
  warn(message: string): void {
    if (this.#warned.size < this.#warned.add(message).size) this.#output.warn(message);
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
    return this.#selected.has(stream);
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

  /** Learns the service's clock from an answer's Date header, so that a wrong local clock hides no edit. */
  observeDate(header: string | null | undefined): void {
    const skew = Date.parse(header ?? "") - Date.now();
    if (!Number.isNaN(skew)) this.#skewMs = Math.max(this.#skewMs ?? skew, skew);
  }

  /** A local time by the service's clock, erring early. */
  serviceTime(local: number = Date.now()): number {
    return local + (Math.abs(this.#skewMs ?? 0) < SMALLEST_SKEW_MS ? 0 : (this.#skewMs ?? 0));
  }
}
