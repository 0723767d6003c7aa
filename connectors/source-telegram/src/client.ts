import { type Attempt, ConfigError, likelyMeant, once, Refusal, type SourceContext } from "@gapless/core";
import { TelegramApi } from "./api.ts";
import type { Config } from "./config.ts";
import { type Chat, chatOf, listDialogs } from "./dialogs.ts";
import { entitiesOf, markedId } from "./peers.ts";
import { chatsNamed, usernameIn, withUpgrades } from "./selection.ts";

interface Selection {
  chats: Chat[];
  /** Names in the config that match no chat. */
  problems: string[];
  lookUps: Attempt<Chat[]>[];
}

/** What the streams share: the connection, and the chats that the config selects. */
export class Telegram {
  readonly api: TelegramApi;
  readonly context: SourceContext;
  /** Messages in this run whose content Telegram withheld. */
  incompleteMessages = 0;
  readonly #names: string[];

  constructor(config: Config, context: SourceContext) {
    this.api = new TelegramApi(config, context);
    this.#names = [...new Set(config.chats.filter(Boolean))];
    this.context = context;
  }

  async chats(): Promise<Chat[]> {
    const { chats, problems } = await this.#selected();
    if (problems.length > 0 && problems.length === this.#names.length)
      throw new ConfigError(problems.join(" "));
    // A chat that the account has left must not stop the others.
    for (const problem of problems) this.warn(problem);
    return chats;
  }

  async check(): Promise<void> {
    await this.api.me();
    const problems = this.#names.length > 0 ? (await this.#selected()).problems : [];
    if (problems.length > 0) throw new ConfigError(problems.join(" "));
  }

  /** Edits are stamped by Telegram's clock, so a wrong local one would hide some. */
  async learnTime(): Promise<void> {
    const config = await this.context.optional(() =>
      this.api.call("the time", ({ Api }) => new Api.help.GetConfig()),
    );
    if (config) this.context.observeDate(new Date(config.date * 1000).toUTCString());
    else
      this.warn(
        "Telegram did not give its time, so this sync dates edits by this machine's clock. Keep that clock right.",
      );
  }

  warn(message: string): void {
    this.context.warn(message);
  }

  async close(): Promise<void> {
    const count = this.incompleteMessages;
    if (count > 0) {
      this.warn(
        `Telegram withheld the content of ${count} ${count === 1 ? "message" : "messages"}, usually a kind newer than this connector. ` +
          'Their records have is_incomplete set. After upgrading the connector, read them again with "gapless sync --reread".',
      );
    }
    await this.api.close();
  }

  /** Each stream that asks sets aside the usernames that could not be looked up. */
  async #selected(): Promise<Selection> {
    const selection = await this.#selection();
    this.context.succeeded(selection.lookUps);
    return selection;
  }

  readonly #selection = once(async (): Promise<Selection> => {
    const { chats: all, undescribed } = await listDialogs(this.api);
    if (this.#names.length === 0) {
      for (const id of undescribed)
        this.warn(`Skipped chat ${id}: Telegram lists it without the details that reading it needs.`);
      return { chats: all, problems: [], lookUps: [] };
    }
    const lookUps: Attempt<Chat[]>[] = [];
    const chosen: Chat[] = [];
    const problems: string[] = [];
    for (const name of this.#names) {
      let found = chatsNamed(name, all);
      const username = usernameIn(name);
      if (found.length === 0 && username) {
        const lookUp = await this.context.attempt({ id: `@${username}` }, () => this.#publicChats(username));
        lookUps.push(lookUp);
        if (!("value" in lookUp)) continue;
        found = lookUp.value;
      }
      chosen.push(...found);
      if (found.length > 0) continue;
      const meant = likelyMeant(
        name,
        all.map((chat) => chat.name),
      );
      const fix = meant ? `Did you mean "${meant}"?` : "Give its title, @username or id, or join it first.";
      problems.push(`"${name}" in chats matches no chat of this account. ${fix}`);
    }
    return { chats: withUpgrades(chosen, all), problems, lookUps };
  });

  /** A public channel can be read without joining it. */
  async #publicChats(username: string): Promise<Chat[]> {
    try {
      const answer = await this.api.call(
        `@${username}`,
        ({ Api }) => new Api.contacts.ResolveUsername({ username }),
      );
      const entity = entitiesOf(answer).get(markedId(answer.peer));
      return entity ? [chatOf(entity)] : [];
    } catch (error) {
      if (error instanceof Refusal) return [];
      throw error;
    }
  }
}
