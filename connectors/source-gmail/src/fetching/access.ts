// A suspended user's mail can be listed, but every get is forbidden. That is found out once, and not mail by mail.
import { randomInt } from "node:crypto";
import { once, Refusal } from "@gapless/core";
import type { Stub } from "../answers.ts";
import type { GmailApi } from "../gmail-api.ts";

const SAMPLE_SIZE = 8;
const MOST_TO_SAMPLE_FROM = 2500;
/** From so many mails on, one look beforehand costs next to nothing. */
const WORTH_A_LOOK = 100;

export class Access {
  readonly #api: GmailApi;
  readonly #mailbox: string;

  constructor(api: GmailApi, mailbox: string) {
    this.#api = api;
    this.#mailbox = mailbox;
  }

  /** Throws a `Refusal` if Google withholds the whole mailbox. `upcoming` is the mail that is about to be fetched. */
  async require(upcoming: readonly Stub[] = []): Promise<void> {
    const { gets } = this.#api;
    const [first] = upcoming;
    if (first && upcoming.length >= WORTH_A_LOOK && gets.answered + gets.refused === 0)
      await this.#look(first);
    if (gets.answered > 0 || gets.refused === 0 || !(await this.#isWithheld()) || gets.answered > 0) return;
    throw new Refusal(
      `Gmail lists the mail of ${this.#mailbox}, but forbids every fetch of it. Check that the account is not suspended. Each sync tries it again.`,
    );
  }

  /** The sample is random, so that a run of forbidden mails cannot hide the others for good. */
  readonly #isWithheld: () => Promise<boolean> = once(async () => {
    const { gets } = this.#api;
    const listed = await this.#api.optional(() => this.#api.search("messages", {}, MOST_TO_SAMPLE_FROM));
    const stubs = listed?.items ?? [];
    // A few mails are simply set aside by name.
    if (stubs.length <= SAMPLE_SIZE) return false;
    for (let left = SAMPLE_SIZE; left > 0; left--) {
      const { refused } = gets;
      for (const stub of stubs.splice(randomInt(stubs.length), 1)) await this.#look(stub);
      if (gets.answered > 0 || gets.refused === refused) return false;
    }
    return true;
  });

  async #look({ id }: Stub): Promise<void> {
    await this.#api.optional(() => this.#api.message(id, "minimal"));
  }
}
