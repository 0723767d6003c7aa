import { TransientError } from "../errors.ts";
import { type Cause, labelOf } from "../plan/aside.ts";
import { MOST_RETRYING } from "../plan/turns.ts";
import { refusalSentences, sentences, type Unread } from "../plan/wording.ts";
import type { Aside, StreamState } from "../state/state.ts";
import type { StateStore } from "../state/store.ts";
import type { Trouble } from "./trouble.ts";

const PROMISE = "All else was read. Each later sync tries again, and warns until it succeeds.";
const TOO_LARGE = "A file is over max_download_mb. Raise that, and the next sync fetches it.";

/** Says what one stream could not read in one sync. */
export class Report {
  readonly #stream: string;
  readonly #warn: (message: string) => void;
  /** What an earlier sync has ended with an error for. */
  readonly #told: ReadonlySet<string>;
  readonly #refusals = new Map<string, Unread>();
  readonly #withheld = new Map<string, Unread>();
  readonly #notKept: Unread[] = [];
  readonly #failingAtEnd: Unread[] = [];
  #failures = 0;
  #rateLimit: Error | undefined;

  constructor(stream: string, saved: StreamState | undefined, warn: (message: string) => void) {
    this.#stream = stream;
    this.#warn = warn;
    const told = (saved ? everythingAside(saved) : []).filter(
      ({ aside: { failure } }) => failure && !failure.isRefusal && !failure.isUntold,
    );
    this.#told = new Set(told.map(({ partition, aside }) => identityOf(partition, aside)));
  }

  /** What has failed before gets only a brief try. So does everything, once many things have failed. */
  expectsFailure(partition: string, thing: Pick<Aside, "kind" | "key">): boolean {
    if (this.#failures >= MOST_RETRYING) return true;
    return this.#told.size > 0 && this.#told.has(identityOf(partition, thing));
  }

  /** A failure is said at the end, from the state. `isKept` is false where state has no room for it. */
  hear(name: string, trouble: Trouble, isKept = true): void {
    if (trouble.kind === "rate limited") this.#rateLimit ??= trouble.error;
    else if (trouble.kind === "failed") this.#hearFailure(name, trouble, isKept);
    else if (trouble.cause) this.#failingAtEnd.push({ name, cause: trouble.cause });
  }

  hearWithheld(name: string, cause: string): void {
    this.#withheld.set(name + cause, { name, cause });
  }

  /**
   * Names all that is set aside, and marks it as told. The sync that first sets a thing aside gets an
   * error to end with; later ones only warn, since schedulers disable a connection that keeps failing.
   */
  close(store: StateStore): { error: Error | undefined; isWhole: boolean } {
    const [news, known, tooLarge]: [Unread[], Unread[], Unread[]] = [[], [], []];
    for (const { partition, aside } of everythingAside({ ...store.header, partitions: store.partitions })) {
      const { name, failure } = aside;
      if (aside.tooLargeBytes !== undefined) tooLarge.push({ name, cause: TOO_LARGE });
      const isNews = failure?.isUntold && !this.#told.has(identityOf(partition, aside));
      if (failure?.isRefusal) this.#hearFailure(name, failure, true);
      else if (failure) (isNews ? news : known).push({ name, cause: failure.cause });
    }
    const heard = new Set(Array.from(this.#withheld.values(), ({ name }) => name));
    for (const state of store.partitions)
      if (state.withheld && !heard.has(labelOf(state)))
        this.hearWithheld(labelOf(state), state.withheld.cause);
    markTold(store);

    const say = (things: Unread[], state: string): string[] =>
      sentences(things, state).map((sentence) => `${this.#stream}: ${sentence}`);
    const warnings = [
      ...refusalSentences([...this.#refusals.values()], "refused"),
      ...refusalSentences([...this.#withheld.values()], "not given in full"),
      ...say(tooLarge, "not stored in full"),
      ...say(known, "still set aside"),
      ...say(this.#notKept, "left open, since too much is set aside to remember more"),
      ...say(this.#failingAtEnd, "left for the next sync, having failed until the time ran out"),
    ];
    for (const warning of warnings) this.#warn(warning);
    const firstTime =
      news.length > 0 ? new TransientError([...say(news, "set aside"), PROMISE].join(" ")) : undefined;
    if (firstTime && this.#rateLimit) this.#warn(this.#rateLimit.message);
    return {
      error: firstTime ?? this.#rateLimit,
      isWhole: news.length + known.length + this.#notKept.length === 0,
    };
  }

  #hearFailure(name: string, { cause, isRefusal }: Cause, isKept: boolean): void {
    const unread = { name, cause };
    if (isRefusal) {
      this.#refusals.set(name, unread);
    } else {
      this.#failures++;
      if (!isKept) this.#notKept.push(unread);
    }
  }
}

function everythingAside({ aside = [], partitions }: StreamState): { partition: string; aside: Aside }[] {
  return [{ id: "", aside }, ...partitions].flatMap(({ id, aside = [] }) =>
    aside.map((each) => ({ partition: id, aside: each })),
  );
}

/** A partition that fails is news once, whichever of its pages it is. */
function identityOf(partition: string, { kind, key }: Pick<Aside, "kind" | "key">): string {
  return JSON.stringify(kind === "page" || kind === "feed" ? [partition] : [partition, key]);
}

function markTold(store: StateStore): void {
  const told = (aside: Aside): Aside => ({
    ...aside,
    failure: aside.failure && { ...aside.failure, isUntold: undefined },
  });
  store.updateHeader({ aside: store.header.aside?.map(told) });
  for (const state of store.partitions)
    if (state.aside) store.put({ ...state, aside: state.aside.map(told) });
}
