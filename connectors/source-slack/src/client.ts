import {
  type Attempt,
  ConfigError,
  checkEach,
  listAll,
  once,
  PageSize,
  type Partition,
  type SourceContext,
} from "@gapless/core";
import * as z from "zod";
import { Items, NextCursor, SlackApi } from "./api.ts";
import type { Config } from "./config.ts";
import { missingScope } from "./errors.ts";

export const LARGEST_PAGE = 999;

const Identity = z.object({
  team_id: z.string(),
  bot_id: z.string().optional(),
  response_metadata: z.object({ scopes: z.array(z.string()).optional() }).optional(),
});

const Conversation = z.object({
  id: z.string(),
  name: z.string().nullish(),
  user: z.string().nullish(),
  is_member: z.boolean().nullish(),
  is_archived: z.boolean().nullish(),
});
export type Conversation = z.input<typeof Conversation>;
const Conversations = z.object({ channels: Items, response_metadata: NextCursor });

export interface Channel extends Partition {
  name: string;
  /** Joins the channel if that is needed and allowed. */
  enter(): Promise<unknown>;
}

/** One workspace, as the config selects it. */
export class Slack {
  readonly config: Config;
  readonly context: SourceContext;
  readonly api: SlackApi;
  readonly #joins = new Map<string, Channel["enter"]>();

  constructor(config: Config, context: SourceContext) {
    this.config = config;
    this.context = context;
    this.api = new SlackApi(config.credentials, context);
  }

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

  async conversations(): Promise<Conversation[]> {
    const all = this.context.succeeded(await this.#listed());
    const { channel_filter } = this.config;
    if (channel_filter.length === 0) return all;
    for (const typed of channel_filter.filter((typed) => !all.some((each) => isNamed(each, typed)))) {
      this.context.warn(
        `channel_filter names "${typed}", which this token cannot see. Check the spelling; a private channel needs include_private_channels and an invitation.`,
      );
    }
    return all.filter((conversation) => channel_filter.some((typed) => isNamed(conversation, typed)));
  }

  /** The conversations whose history can be read. A bot must be a member; a user can read any public channel. */
  async channels(): Promise<Channel[]> {
    const isBot = (await this.identity()).bot_id !== undefined;
    const outside: string[] = [];
    const channels = (await this.conversations()).flatMap((conversation): Channel[] => {
      const { id } = conversation;
      const name = nameOf(conversation);
      if (!isBot || conversation.is_member !== false) return [{ id, name, enter: async () => {} }];
      if (conversation.is_archived) {
        this.context.warn(
          `Skipped ${name}: it is archived, so the app cannot join it. A user token can read it.`,
        );
      } else if (this.config.join_channels) {
        const enter =
          this.#joins.get(id) ??
          once(() => this.api.call("conversations.join", { channel: id }, z.object({}), { subject: name }));
        this.#joins.set(id, enter);
        return [{ id, name, enter }];
      } else {
        outside.push(name);
      }
      return [];
    });
    if (outside.length > 0) {
      const more = outside.length > 20 ? ` and ${outside.length - 20} more` : "";
      this.context.warn(
        `Skipped ${outside.slice(0, 20).join(", ")}${more} (not_in_channel): the app is not a member. Invite it with /invite, or set join_channels.`,
      );
    }
    return channels;
  }

  async check(): Promise<void> {
    const { bot_id, response_metadata } = await this.identity();
    await this.#listConversations(new PageSize(1), undefined);
    const granted = response_metadata?.scopes;
    const needed = this.#kinds().map((kind) => `${kind.scope}:history`);
    if (this.config.join_channels && bot_id) needed.push("channels:join");
    const lacking = needed.filter((scope) => granted && !granted.includes(scope));
    if (lacking.length > 0) throw new ConfigError(missingScope(lacking.join(", ")));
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

export function nameOf({ id, name, user }: Conversation): string {
  return name ? `#${name}` : `@${user ?? id}`;
}

function isNamed({ id, name, user }: Conversation, typed: string): boolean {
  const plain = (text: string): string => text.normalize().toLowerCase();
  return [id, name, user].some((known) => known && plain(known) === plain(typed.replace(/^[#@]\s*/, "")));
}
