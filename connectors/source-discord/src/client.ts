import {
  type Attempt,
  ConfigError,
  checkEach,
  LinkedFiles,
  listAll,
  once,
  type SourceContext,
  someNames,
} from "@gapless/core";
import type * as z from "zod";
import {
  ActiveThreads,
  Application,
  Guild,
  GuildSummary,
  Identified,
  Items,
  isIdentified,
  OwnMember,
} from "./answers.ts";
import { DiscordApi } from "./api.ts";
import type { Config } from "./config.ts";
import { missingIntent } from "./errors.ts";
import { FILE_HOSTS } from "./file-hosts.ts";
import { Permissions } from "./permissions.ts";
import { highestId } from "./snowflakes.ts";

const GUILDS_PER_PAGE = 200;
const INVITE = "Invite it with a link from OAuth2 > URL Generator, with the scope bot.";
const IN_NO_SERVER = `The bot is in no server. ${INVITE}`;

// Each has one flag for a reviewed application and one for a small one.
const INTENTS = {
  "Message Content": { flags: 0b11n << 18n, effect: "returns messages blank" },
  "Server Members": { flags: 0b11n << 14n, effect: "does not list members" },
} as const;

/** `isFresh` asks Discord again, where otherwise one answer serves the whole run. */
type Loader<T> = (guild: GuildSummary, isFresh?: boolean) => Promise<T>;

function perGuild<T>(load: (guild: GuildSummary, isFresh: boolean) => Promise<T>): Loader<T> {
  const loaded = new Map<string, () => Promise<T>>();
  return (guild, isFresh = false) => {
    if (isFresh) return load(guild, true);
    const answer = loaded.get(guild.id) ?? once(() => load(guild, false));
    loaded.set(guild.id, answer);
    return answer();
  };
}

/** One bot and its servers, which the API calls guilds. */
export class Discord {
  readonly config: Config;
  readonly context: SourceContext;
  readonly api: DiscordApi;
  readonly downloads: LinkedFiles;
  readonly channelIds: ReadonlySet<string>;

  constructor(config: Config, context: SourceContext) {
    this.config = config;
    this.context = context;
    this.downloads = new LinkedFiles(context, FILE_HOSTS);
    this.channelIds = new Set(config.channel_ids);
    this.api = new DiscordApi(config.bot_token, context);
  }

  readonly user: () => Promise<z.input<typeof Identified>> = once(() => this.askUser());

  askUser(): Promise<z.input<typeof Identified>> {
    return this.api.get({ route: "/users/@me", subject: "the bot's user" }, Identified);
  }

  /** The items of a list that fit `shape`. The stream sets the others aside. */
  readable<Shape extends z.ZodType>(shape: Shape, items: unknown[], where: string): z.input<Shape>[] {
    return this.context.succeeded(checkEach(shape, items, where));
  }

  /** Whatever `guild_ids` says. */
  async allGuilds(): Promise<GuildSummary[]> {
    return this.context.succeeded(await this.#listedGuilds());
  }

  async guilds(): Promise<GuildSummary[]> {
    const all = await this.#listedGuilds();
    if (all.length === 0) this.context.leaveOut({ id: "any server" }, IN_NO_SERVER);
    else
      for (const id of this.#notJoined(all)) this.context.leaveOut({ id: `${id} of guild_ids` }, notIn([id]));
    const wanted = new Set(this.config.guild_ids);
    return (await this.allGuilds()).filter(({ id }) => wanted.size === 0 || wanted.has(id));
  }

  readonly #listedGuilds: () => Promise<Attempt<GuildSummary>[]> = once(async () => {
    // Refused requests count towards a ban, so a wrong token is tried only once.
    await this.user();
    const subject = "the bot's servers";
    return listAll(
      async (after, size) => {
        const call = {
          route: "/users/@me/guilds",
          query: { with_counts: true, after },
          subject,
          size,
        } as const;
        const { answer: listed, limit } = await this.api.getPage(call, Items.nullable());
        const answer = listed ?? [];
        const token =
          answer.length < limit ? undefined : highestId(answer.filter(isIdentified).map(({ id }) => id));
        return { records: checkEach(GuildSummary, answer, subject), token };
      },
      (entry) => ("value" in entry ? entry.value : entry.part).id,
      GUILDS_PER_PAGE,
    );
  });

  readonly guild: Loader<Guild> = perGuild(({ id, name }) =>
    this.api.get({ route: `/guilds/${id}`, query: { with_counts: true }, subject: name }, Guild),
  );

  readonly channels: Loader<unknown[]> = perGuild(
    async ({ id, name }) =>
      (await this.api.get({ route: `/guilds/${id}/channels`, subject: name }, Items.nullable())) ?? [],
  );

  readonly activeThreads: Loader<unknown[]> = perGuild(async ({ id, name }) => {
    const subject = `the active threads of ${name}`;
    return (await this.api.get({ route: `/guilds/${id}/threads/active`, subject }, ActiveThreads)).threads;
  });

  readonly permissions: Loader<Permissions> = perGuild(async (summary, isFresh) => {
    const { id } = await this.user();
    const guild = await this.guild(summary, isFresh);
    const call = { route: `/guilds/${summary.id}/members/${id}`, subject: summary.name } as const;
    return new Permissions(guild, id, (await this.api.get(call, OwnMember)).roles);
  });

  async requireIntent(intent: keyof typeof INTENTS, isFresh = false): Promise<void> {
    const { flags, effect } = INTENTS[intent];
    const granted = await (isFresh ? this.#fetchFlags() : this.#flags());
    if ((granted & flags) === 0n) throw missingIntent(intent, effect);
  }

  async check(): Promise<void> {
    await this.requireIntent("Message Content");
    const all = await this.#listedGuilds();
    if (all.length === 0) throw new ConfigError(IN_NO_SERVER);
    const others = this.#notJoined(all);
    if (others.length > 0) throw new ConfigError(notIn(others));
  }

  readonly #flags: () => Promise<bigint> = once(() => this.#fetchFlags());

  async #fetchFlags(): Promise<bigint> {
    await this.user();
    const call = { route: "/applications/@me", subject: "the bot's application" } as const;
    const { flags = 0, flags_new = 0 } = await this.api.get(call, Application);
    return BigInt(flags) | BigInt(flags_new);
  }

  #notJoined(all: Attempt<GuildSummary>[]): string[] {
    const joined = new Set(all.map((entry) => ("value" in entry ? entry.value.id : undefined)));
    return this.config.guild_ids.filter((id) => !joined.has(id));
  }
}

function notIn(guilds: readonly string[]): string {
  return `guild_ids names ${someNames(guilds)}, but the bot is not in ${guilds.length === 1 ? "that server" : "those servers"}. ${INVITE}`;
}
