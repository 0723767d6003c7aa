import { ConfigError, likelyMeant, once, Refusal, type SourceContext } from "@gapless/core";
import { TelegramApi } from "./api.ts";
import type { Config } from "./config.ts";
import { type Chat, chatOf, listDialogs } from "./dialogs.ts";
import { entitiesOf, markedId } from "./peers.ts";
import { chatsNamed, usernameIn, withUpgrades } from "./selection.ts";

/** What the streams share: the connection, and the chats that the config selects. */
export class Telegram {
  readonly api: TelegramApi;
  /** Messages in this run whose content Telegram withheld. */
  incompleteMessages = 0;
  readonly #names: string[];
  readonly #context: SourceContext;

  constructor(config: Config, context: SourceContext) {
    this.api = new TelegramApi(config, context);
    this.#names = [...new Set(config.chats.filter(Boolean))];
    this.#context = context;
  }

  async chats(): Promise<Chat[]> {
    const { chats, problems } = await this.#selection();
    if (chats.length === 0 && problems.length > 0) throw new ConfigError(problems.join(" "));
    // A chat that the account has left must not stop the others.
    for (const problem of problems) this.warn(problem);
    return chats;
  }

  async check(): Promise<void> {
    await this.api.me();
    const problems = this.#names.length > 0 ? (await this.#selection()).problems : [];
    if (problems.length > 0) throw new ConfigError(problems.join(" "));
  }

  /** Edits are stamped by Telegram's clock, so a wrong local one would hide some. */
  async learnTime(): Promise<void> {
    const { date } = await this.api.call("the time", ({ Api }) => new Api.help.GetConfig());
    this.#context.observeDate(new Date(date * 1000).toUTCString());
  }

  warn(message: string): void {
    this.#context.warn(message);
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

  readonly #selection = once(async (): Promise<{ chats: Chat[]; problems: string[] }> => {
    const all = await listDialogs(this.api);
    if (this.#names.length === 0) return { chats: all, problems: [] };
    const chosen: Chat[] = [];
    const problems: string[] = [];
    for (const name of this.#names) {
      const listed = chatsNamed(name, all);
      const found = listed.length > 0 ? listed : await this.#publicChats(usernameIn(name));
      chosen.push(...found);
      if (found.length > 0) continue;
      const meant = likelyMeant(
        name,
        all.map((chat) => chat.name),
      );
      const fix = meant ? `Did you mean "${meant}"?` : "Give its title, @username or id, or join it first.";
      problems.push(`"${name}" in chats matches no chat of this account. ${fix}`);
    }
    return { chats: withUpgrades(chosen, all), problems };
  });

  /** A public channel can be read without joining it. */
  async #publicChats(username: string | undefined): Promise<Chat[]> {
    if (!username) return [];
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
