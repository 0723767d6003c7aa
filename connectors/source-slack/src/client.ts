import {
  type Attempt,
  ConfigError,
  checkEach,
  LinkedFiles,
  listAll,
  once,
  PageSize,
  renamedWarning,
  type SourceContext,
  sleep,
  someNames,
} from "@gapless/core";
import * as z from "zod";
import { Items, LARGEST_PAGE, NextCursor, SlackApi } from "./api.ts";
import { Broadcasts } from "./broadcasts.ts";
import type { Config } from "./config.ts";
import { type Channel, Conversation, nameOf } from "./conversation.ts";
import { missingScope, SlackFailure, skipped } from "./errors.ts";
import { FILE_HOSTS } from "./file-hosts.ts";
import { OldThreads } from "./old-threads.ts";
import { listPeople } from "./people.ts";
import { type Matched, matchFilter, withRenamed } from "./selection.ts";
import { Sightings } from "./sightings.ts";

const Identity = z.object({
  team_id: z.string(),
  bot_id: z.string().optional(),
  response_metadata: z.object({ scopes: z.array(z.string()).optional() }).optional(),
});

const Conversations = z.object({ channels: Items, response_metadata: NextCursor });

/** One workspace, as the config selects it. */
export class Slack {
  readonly config: Config;
  readonly context: SourceContext;
  readonly api: SlackApi;
  readonly sightings: Sightings;
  readonly oldThreads: OldThreads;
  readonly downloads: LinkedFiles;
  readonly broadcasts: Broadcasts = new Broadcasts();
  /** Every head is asked for from this time, so that the two streams of messages can share it. */
  readonly startedAt: number;
  readonly #joins = new Map<string, Channel["enter"]>();

  constructor(config: Config, context: SourceContext) {
    this.config = config;
    this.context = context;
    this.api = new SlackApi(config.credentials, context);
    this.downloads = new LinkedFiles(context, FILE_HOSTS);
    this.startedAt = context.localTime();
    this.sightings = new Sightings(context, this.startedAt);
    this.oldThreads = new OldThreads(config, context);
  }

  readonly people: () => Promise<Map<string, string[]>> = once(() => listPeople(this));

  readonly identity: () => Promise<z.input<typeof Identity>> = once(() => this.askIdentity());

  askIdentity(): Promise<z.input<typeof Identity>> {
    return this.api.call("auth.test", {}, Identity);
  }

  /** The items of a list's page that fit `shape`. The stream sets the others aside. */
  readable<Shape extends z.ZodType>(shape: Shape, items: unknown[], where: string): z.input<Shape>[] {
    return this.context.succeeded(checkEach(shape, items, where));
  }

  readonly #listed: () => Promise<Attempt<Conversation>[]> = once(() =>
    listAll(
      async (cursor, size) => {
        const page = await this.#listConversations(size, cursor);
        const records = checkEach(Conversation, page.channels, "the list of channels");
        return { records, token: page.response_metadata?.next_cursor };
      },
      (entry) => ("value" in entry ? entry.value : entry.part).id,
      LARGEST_PAGE,
    ),
  );

  readonly #matched: () => Promise<Matched> = once(async () => {
    const all = (await this.#listed()).flatMap((entry) => ("value" in entry ? [entry.value] : []));
    const { channel_filter, include_direct_messages } = this.config;
    const followed = this.context.followNames("channel_filter", channel_filter);
    if (channel_filter.length === 0) return { conversations: all, unmatched: [], renamed: [] };
    let matches = matchFilter(channel_filter, all, followed);
    if (include_direct_messages && [...matches.values()].some((found) => found.length === 0)) {
      // Slack lists a direct message by the other person's id, and shows it by their name.
      const people = await this.context.optional(this.people).catch(unlessScopeIsMissing);
      matches = matchFilter(channel_filter, all, followed, (user) => people?.get(user) ?? []);
    }
    return withRenamed(matches, all, followed);
  });

  async conversations(): Promise<Conversation[]> {
    const { context } = this;
    context.succeeded(await this.#listed());
    const { conversations, unmatched, renamed } = await this.#matched();
    for (const typed of unmatched)
      context.leaveOut({ id: `"${typed}" of channel_filter` }, unmatchedFilter([typed]));
    for (const { typed, names } of renamed) context.warn(renamedWarning("channel_filter", typed, names));
    return conversations;
  }

  /** The conversations as partitions. To read one a bot must be a member; a user can read any public channel. */
  async channels(): Promise<Channel[]> {
    const isBot = (await this.identity()).bot_id !== undefined;
    return (await this.conversations()).map((conversation): Channel => {
      const { id, is_member, is_archived } = conversation;
      const channel = { id, name: nameOf(conversation), enter: async () => {} };
      const subject = channel.name;
      if (!isBot || is_member !== false) return channel;
      if (is_archived || !this.config.join_channels)
        return { ...channel, refusal: skipped(subject, is_archived ? "is_archived" : "not_in_channel") };
      const enter =
        this.#joins.get(id) ??
        once(() => this.api.call("conversations.join", { channel: id }, z.object({}), { subject }));
      this.#joins.set(id, enter);
      return { ...channel, enter, needsJoining: true };
    });
  }

  async check(): Promise<void> {
    const { bot_id, response_metadata } = await this.identity();
    await this.#listConversations(new PageSize(1), undefined);
    const granted = response_metadata?.scopes;
    const needed = this.#kinds().map((kind) => `${kind.scope}:history`);
    if (this.config.join_channels && bot_id) needed.push("channels:join");
    if (this.config.use_file_transfer) needed.push("files:read");
    const lacking = needed.filter((scope) => granted && !granted.includes(scope));
    if (lacking.length > 0) throw new ConfigError(missingScope(lacking.join(", ")));
    if (this.config.channel_filter.length === 0) return;
    // In a large workspace, the rate limit may not let a check list every channel.
    const matched = await this.context.optional(this.#matched);
    if (!matched?.unmatched.length) return;
    if (matched.conversations.length === 0) throw new ConfigError(unmatchedFilter(matched.unmatched));
    this.context.warn(unmatchedFilter(matched.unmatched));
  }

  /** Waits for other work, but leaves half of a time limit to the stream that waits. */
  async waitAtMost(ms: number, work: Promise<unknown>): Promise<void> {
    const limitMs = Math.min(ms, ((this.config.max_minutes_per_sync ?? Infinity) * 60_000) / 2);
    const done = new AbortController();
    const timeUp = limitMs < Infinity ? [sleep(limitMs, done.signal)] : [];
    await Promise.race([work, ...timeUp]).finally(() => done.abort());
  }

  #listConversations(size: PageSize, cursor: string | undefined): Promise<z.input<typeof Conversations>> {
    const { include_archived_channels, team_id } = this.config;
    const types = this.#kinds().map((kind) => kind.type);
    const args = {
      types: types.join(","),
      exclude_archived: !include_archived_channels,
      team_id,
      cursor,
    };
    return this.api.call("conversations.list", () => ({ ...args, limit: size.current }), Conversations, {
      size,
    });
  }

  #kinds(): { type: string; scope: string }[] {
    const { include_private_channels, include_direct_messages } = this.config;
    return [
      { type: "public_channel", scope: "channels", isWanted: true },
      { type: "private_channel", scope: "groups", isWanted: include_private_channels },
      { type: "mpim", scope: "mpim", isWanted: include_direct_messages },
      { type: "im", scope: "im", isWanted: include_direct_messages },
    ].filter((kind) => kind.isWanted);
  }
}

function unmatchedFilter(unmatched: readonly string[]): string {
  const names = someNames(unmatched.map((typed) => `"${typed}"`));
  return `channel_filter names ${names}, which this token cannot see. Check the spelling; a private channel needs include_private_channels and an invitation.`;
}

function unlessScopeIsMissing(error: unknown): undefined {
  if (
    error instanceof ConfigError &&
    error.cause instanceof SlackFailure &&
    error.cause.code === "missing_scope"
  )
    return undefined;
  throw error;
}
