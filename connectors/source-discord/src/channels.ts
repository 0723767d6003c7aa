// Which channels are selected, what each holds, and whether the bot may read it.
import { Channel, type GuildSummary } from "./answers.ts";
import type { Discord } from "./client.ts";
import type { Permission, Permissions } from "./permissions.ts";

const TYPES = { text: 0, voice: 2, announcement: 5, stage: 13, forum: 15, media: 16 } as const;
const THREAD_TYPES: number[] = [10, 11, 12];
export const PRIVATE_THREAD = 12;

const isOneOf = ({ type }: Channel, ...kinds: (keyof typeof TYPES)[]): boolean =>
  kinds.some((kind) => TYPES[kind] === type);
export const holdsMessages = (channel: Channel): boolean =>
  isOneOf(channel, "text", "announcement", "voice", "stage");
export const holdsThreads = (channel: Channel): boolean =>
  isOneOf(channel, "text", "announcement", "forum", "media");
export const holdsPrivateThreads = (channel: Channel): boolean => isOneOf(channel, "text");

/** A channel of a server, whose permissions also hold for its threads. */
export interface Home {
  guild: GuildSummary;
  channel: Channel;
  name: string;
  /** The warning to give, where the bot may not read it. */
  refusal: string | undefined;
  managesThreads: boolean;
}

export interface Thread {
  home: Home;
  thread: Channel;
}

export interface Selection {
  homes: Home[];
  /** Those of `homes` that can be read. */
  active: Thread[];
  /** Those that `channel_ids` names without their channels. */
  named: Thread[];
}

export function isSelected({ config: { channel_ids } }: Discord, { id, parent_id }: Channel): boolean {
  return channel_ids.length === 0 || channel_ids.includes(id) || channel_ids.includes(parent_id ?? "");
}

export function homeOf(guild: GuildSummary, channel: Channel, permissions: Permissions): Home {
  const name = `#${channel.name ?? channel.id}`;
  const needed: Permission[] = ["View Channel", "Read Message History"];
  if (isOneOf(channel, "voice", "stage")) needed.push("Connect");
  const lacking = needed.filter((permission) => !permissions.allow(permission, channel));
  const refusal =
    lacking.length > 0
      ? `Skipped ${name} (${channel.id}) in ${guild.name}: the bot lacks ${lacking.join(" and ")} there. Grant that under Edit Channel > Permissions, and the next sync reads it.`
      : undefined;
  return { guild, channel, name, refusal, managesThreads: permissions.allow("Manage Threads", channel) };
}

export function threadsIn(homes: Home[], threads: Channel[]): Thread[] {
  const readable = new Map(homes.filter((home) => !home.refusal).map((home) => [home.channel.id, home]));
  return threads.flatMap((thread) => {
    const home = readable.get(thread.parent_id ?? "");
    return home ? { home, thread } : [];
  });
}

const selections = new WeakMap<Discord, Promise<Selection>>();

export function selectionOf(discord: Discord): Promise<Selection> {
  const selection = selections.get(discord) ?? select(discord);
  selections.set(discord, selection);
  return selection;
}

async function select(discord: Discord): Promise<Selection> {
  const guilds = await discord.guilds();
  const surveys = await Promise.all(guilds.map((guild) => discord.unlessRefused(survey(discord, guild))));
  const everywhere = surveys.flatMap((each) => each?.homes ?? []);
  const threads = surveys.flatMap((each) => each?.threads ?? []);
  const homes = everywhere.filter((home) => isSelected(discord, home.channel));

  const named: Thread[] = [];
  for (const id of new Set(discord.config.channel_ids)) {
    if (everywhere.some(({ channel }) => channel.id === id)) continue;
    const subject = `${id} of channel_ids`;
    const thread =
      threads.find((each) => each.id === id) ??
      (await discord.unlessRefused(discord.api.get({ route: `/channels/${id}`, subject }, Channel)));
    if (!thread) continue;
    const home = everywhere.find(({ channel }) => channel.id === thread.parent_id);
    if (!home || !THREAD_TYPES.includes(thread.type))
      discord.context.warn(`Skipped ${subject}: it is in none of the selected servers. Check guild_ids.`);
    else if (!homes.includes(home)) named.push({ home, thread });
  }
  return { homes, active: threadsIn(homes, threads), named };
}

async function survey(discord: Discord, guild: GuildSummary): Promise<{ homes: Home[]; threads: Channel[] }> {
  const permissions = await discord.permissions(guild);
  const homes = (await discord.channels(guild)).map((channel) => homeOf(guild, channel, permissions));
  return { homes, threads: await discord.activeThreads(guild) };
}
