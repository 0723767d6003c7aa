// The users that a source reads for. One who cannot be read costs only their own data.
import { type Attempt, ConfigError, once, Refusal, type SourceContext, TransientError } from "@gapless/core";
import type { GoogleApi } from "./api.ts";

// A user can stop working in the middle of a sync, so one alone is no proof of an outage.
const USERS_IN_A_PROBE = 3;

/** `Opened` is what a source keeps of each user, such as a mailbox. */
export class Users<Opened> {
  readonly #google: GoogleApi;
  readonly #context: SourceContext;
  readonly #open: (user: string | undefined) => Promise<Opened>;
  readonly #users: readonly (string | undefined)[];
  /** Filled as they are opened, since a probe is needed while others are still being tried. */
  readonly #opened: Opened[] = [];

  constructor(
    google: GoogleApi,
    context: SourceContext,
    open: (user: string | undefined) => Promise<Opened>,
    users: readonly (string | undefined)[] = google.users,
  ) {
    this.#users = users;
    this.#google = google;
    this.#context = context;
    this.#open = open;
  }

  /** Those who can be read. The stream that calls this sets the others aside. */
  async forStream(): Promise<Opened[]> {
    return this.#context.succeeded(await this.#attempts());
  }

  /** The same, where nothing is missed for want of the others. */
  async readable(): Promise<Opened[]> {
    return (await this.#attempts()).flatMap((attempt) => ("value" in attempt ? [attempt.value] : []));
  }

  async areAllReadable(): Promise<boolean> {
    return (await this.readable()).length === this.#users.length;
  }

  /** Throws a `ConfigError` if every user is refused a further scope. */
  async requireScope(scope: string): Promise<void> {
    const attempts: Attempt<void>[] = [];
    for (const user of this.#users) {
      const attempt = await this.#attempt(user, () => this.#google.signIn({ user, scope }));
      if (!isRefused(attempt)) return;
      attempts.push(attempt);
    }
    requireOne(attempts);
  }

  /** Succeeds if `ask` does for any of a few users who are known to work. They take turns. */
  probe(ask: (user: Opened) => Promise<unknown>): Promise<unknown> {
    const some = this.#opened.splice(0, USERS_IN_A_PROBE);
    this.#opened.push(...some);
    return Promise.any(some.map(ask)).catch((all: AggregateError) => {
      // Only a passing failure tells that the service is down.
      throw all.errors.find((error) => error instanceof TransientError) ?? all;
    });
  }

  readonly #attempts: () => Promise<Attempt<Opened>[]> = once(async () => {
    const openings: Promise<Opened>[] = [];
    const open = async (user: string | undefined): Promise<Opened> => {
      const opening = this.#open(user).then((opened) => {
        this.#opened.push(opened);
        return opened;
      });
      openings.push(opening);
      // A failure is this user's own only if another user works, which may take longer to show.
      await opening.catch(() => Promise.any(openings)).catch(() => {});
      return opening;
    };
    const attempts = await Promise.all(this.#users.map((user) => this.#attempt(user, () => open(user))));
    requireOne(attempts);
    return attempts;
  });

  #attempt<T>(user: string | undefined, ask: () => Promise<T>): Promise<Attempt<T>> {
    return this.#context.attempt({ id: user ?? "the signed-in account" }, ask);
  }
}

function isRefused<T>(attempt: Attempt<T>): boolean {
  return "error" in attempt && attempt.error instanceof Refusal;
}

function requireOne<T>(attempts: readonly Attempt<T>[]): void {
  const [first] = attempts;
  if (first && "error" in first && first.error instanceof Refusal && attempts.every(isRefused))
    throw new ConfigError(first.error.message);
}
