import { type Attempt, ConfigError, once, type SourceContext } from "@gapless/core";
import { type Kept, keptIn } from "@gapless/core/keeping";
import { TelegramApi } from "./api.ts";
import { AskedOnce } from "./asked-once.ts";
import { AccountLog } from "./changes/account-log.ts";
import type { Config } from "./config.ts";
import { type Chat, type Dialogs, listDialogs } from "./dialogs.ts";
import { Centres } from "./files/centres.ts";
import { Protection } from "./files/protection.ts";
import { secretsOf } from "./proxy.ts";
import { findPublicChats } from "./public-chats.ts";
import { Seal } from "./seal.ts";
import { describeUnmatched, findNamed, MOST_SUGGESTIONS, usernameIn, withUpgrades } from "./selection.ts";
import { SharedPages } from "./shared-pages.ts";
import { Warnings, type Wording } from "./warnings.ts";

interface Selection {
  dialogs: Dialogs;
  chats: Chat[];
  /** What the config names. */
  names: string[];
  /** Names in the config that match no chat. */
  unmatched: string[];
  /** The ids of chats that may be selected, and that Telegram lists without their details. */
  undescribed: string[];
  /** Requests whose failure leaves chats out. */
  searches: Attempt<unknown>[];
  /** Requests whose failure leaves a chat without its details. */
  refreshes: Attempt<unknown>[];
}

const COLLAPSED: Wording = (names) =>
  `Telegram lists the community ${names} as one entry, and may leave out its chats. If they are missing, show them separately in a Telegram app, or name them by @username in chats.`;

/** What the streams share: the connection, and the chats that the config selects. */
export class Telegram {
  readonly api: TelegramApi;
  readonly context: SourceContext;
  readonly warnings: Warnings;
  readonly pages: SharedPages;
  readonly centres: Centres;
  readonly protection: Protection;
  /** What each supergroup's details say of its past. */
  readonly pasts: AskedOnce<{ note?: string }>;
  /** Absent without track_changes. */
  readonly accountLog: AccountLog | undefined;
  /** Messages in this run whose content Telegram withheld. */
  incompleteMessages = 0;
  readonly kept: Kept | undefined;
  readonly timeLimitMs: number;
  readonly #names: string[];
  readonly #seal: Seal;

  constructor(config: Config, context: SourceContext) {
    for (const secret of secretsOf(config.proxy)) context.addSecret(secret);
    this.api = new TelegramApi(config, context);
    this.context = context;
    this.warnings = new Warnings(context);
    this.pages = new SharedPages(context);
    this.centres = new Centres(this.api, config, context);
    this.protection = new Protection(this.api, context);
    this.pasts = new AskedOnce(context);
    this.accountLog = config.track_changes ? new AccountLog(this.api, context) : undefined;
    this.kept = keptIn(config);
    this.timeLimitMs = (config.max_minutes_per_sync ?? Infinity) * 60_000;
    this.#names = [...new Set(config.chats.filter(Boolean))];
    this.#seal = new Seal(config.session.key);
  }

  /** The selected chats with their details, for a list. The stream that asks sets aside the rest. */
  async chats(): Promise<Chat[]> {
    const { chats, refreshes } = await this.#selected();
    this.context.succeeded(refreshes);
    return chats.filter((chat) => chat.entity ?? chat.dialog);
  }

  /** The selected chats whose messages can be asked for, which needs no details. */
  async histories(): Promise<Chat[]> {
    return (await this.#selected()).chats;
  }

  async check(): Promise<void> {
    await this.api.me();
    if (this.#names.length === 0) return;
    const { unmatched, dialogs, searches } = await this.#selection();
    this.context.succeeded(searches);
    if (unmatched.length > 0) throw new ConfigError(describeUnmatched(unmatched, dialogs.chats));
  }

  /** Edits are stamped by Telegram's clock, so a wrong local one would hide some. */
  async learnTime(): Promise<void> {
    const config = await this.context.optional(() => this.api.config());
    if (config) this.context.observeDate(new Date(config.date * 1000).toUTCString());
    else
      this.context.warn(
        "Telegram did not give its time, so this sync dates edits by this machine's clock. Keep that clock right.",
      );
  }

  async close(): Promise<void> {
    this.warnings.sayAll();
    const count = this.incompleteMessages;
    if (count > 0) {
      this.context.warn(
        `Telegram withheld the content of ${count} ${count === 1 ? "message" : "messages"}, usually a kind newer than this connector. ` +
          'Their records have is_incomplete set. After upgrading the connector, read them again with "gapless sync --reread".',
      );
    }
    await Promise.all([this.api.close(), this.centres.close()]);
  }

  async #selected(): Promise<Selection> {
    const selection = await this.#selection();
    const { context } = this;
    const { names, unmatched, undescribed, dialogs, searches } = selection;
    context.succeeded(searches);
    for (const id of undescribed)
      context.leaveOut(
        { id: `chat ${id}` },
        `Skipped chat ${id}: Telegram lists it without the details that reading it needs.`,
      );
    if (unmatched.length > 0 && unmatched.length === names.length)
      throw new ConfigError(describeUnmatched(unmatched, dialogs.chats));
    // A chat that the account has left must not stop the others.
    for (const [index, name] of unmatched.entries()) {
      const suggestFrom = index < MOST_SUGGESTIONS ? dialogs.chats : [];
      context.leaveOut({ id: `"${name}" of chats` }, describeUnmatched([name], suggestFrom));
    }
    return selection;
  }

  readonly #selection = once(async (): Promise<Selection> => {
    const { api, context, warnings } = this;
    const dialogs = await listDialogs(api, context);
    const found = findNamed(this.#names, dialogs.chats, context);
    const names = [...found.keys()];
    const missing = names.filter((name) => found.get(name)?.length === 0);
    const usernames = new Set(missing.flatMap((name) => usernameIn(name) ?? []));
    const tools = { api, context, warnings, seal: this.#seal };
    const { byUsername, lookUps, refreshes } = await findPublicChats([...usernames], tools);

    const isListWhole = "value" in dialogs.rest;
    const unmatched = missing.filter((name) => {
      const username = usernameIn(name);
      return username ? byUsername.has(username) && !byUsername.get(username) : isListWhole;
    });
    const isAll = this.#names.length === 0;
    const mayLackAny = isAll || unmatched.length > 0;
    if (mayLackAny) for (const name of dialogs.communities) warnings.add(COLLAPSED, name);
    const chosen = [...found.values(), ...byUsername.values()].flatMap((chats) => chats ?? []);
    return {
      dialogs,
      chats: isAll ? dialogs.chats : withUpgrades(chosen, dialogs.chats),
      names,
      unmatched,
      undescribed: mayLackAny ? dialogs.undescribed : [],
      searches: [dialogs.rest, ...lookUps],
      refreshes,
    };
  });
}
