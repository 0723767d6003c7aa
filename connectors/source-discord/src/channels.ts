// Which channels are selected, what each holds, and whether the bot may read it.
import { type Channel, type GuildSummary, Selectable } from "./answers.ts";
import type { Discord } from "./client.ts";
import type { Permission, Permissions } from "./permissions.ts";

const TYPES = { text: 0, voice: 2, announcement: 5, stage: 13, forum: 15, media: 16 } as const;
export const THREAD_TYPES: number[] = [10, 11, 12];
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

export function isSelected(
  { channelIds }: Discord,
  { id, parent_id }: Pick<Channel, "id" | "parent_id">,
): boolean {
  return channelIds.size === 0 || channelIds.has(id) || channelIds.has(parent_id ?? "");
}

/** The ids of a server's channels that `channel_ids` leaves out. */
export async function channelsLeftOut(discord: Discord, guild: GuildSummary): Promise<Set<string>> {
  const all = discord.channelIds.size === 0 ? [] : await discord.channels(guild);
  const placed = all.flatMap((channel) => Selectable.safeParse(channel).data ?? []);
  return new Set(placed.filter((channel) => !isSelected(discord, channel)).map(({ id }) => id));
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
