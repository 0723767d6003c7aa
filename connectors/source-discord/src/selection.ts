// Finds the selected channels and their active threads. A server that fails costs only its own.
import { type Attempt, checkEach, once, someNames } from "@gapless/core";
import { Channel, type GuildSummary } from "./answers.ts";
import {
  type Home,
  holdsPrivateThreads,
  homeOf,
  isSelected,
  THREAD_TYPES,
  type Thread,
  threadsIn,
} from "./channels.ts";
import type { Discord } from "./client.ts";

export interface Selection {
  homes: Home[];
  /** Those of `homes` that can be read. */
  active: Thread[];
  /** Those that `channel_ids` names without their channels, and those whose channel Discord does not give. */
  loose: Thread[];
}

interface Surveyed {
  selection: Selection;
  /** What was asked for on the way. */
  attempts: Attempt<unknown>[];
  /** The ids in `channel_ids` that belong to no selected server. */
  elsewhere: string[];
}

const surveys = new WeakMap<Discord, () => Promise<Surveyed>>();

/** Asks Discord once in a run. Each stream that calls it sets aside what failed. */
export async function selectionOf(discord: Discord): Promise<Selection> {
  const guilds = await discord.guilds();
  const surveyed = surveys.get(discord) ?? once(() => select(discord, guilds));
  surveys.set(discord, surveyed);
  const { selection, attempts, elsewhere } = await surveyed();
  discord.context.succeeded(attempts);
  for (const id of elsewhere) {
    const name = `${id} of channel_ids`;
    discord.context.leaveOut(
      { id: name },
      `Skipped ${name}: in none of the selected servers. Check guild_ids.`,
    );
  }
  return selection;
}

async function select(discord: Discord, guilds: GuildSummary[]): Promise<Surveyed> {
  const { context } = discord;
  const attempts: Attempt<unknown>[] = [];
  const valuesOf = <T>(made: Attempt<T>[]): T[] =>
    made.flatMap((attempt) => {
      if ("value" in attempt) return [attempt.value];
      attempts.push(attempt);
      return [];
    });

  async function survey(
    guild: GuildSummary,
  ): Promise<{ homes: Home[]; threads: Channel[]; orphans: Thread[] }> {
    const permissions = await discord.permissions(guild);
    const channels = valuesOf(
      checkEach(Channel, await discord.channels(guild), `the channels of ${guild.name}`),
    );
    const part = { id: `${guild.id}/active`, name: `the active threads of ${guild.name}` };
    const active = valuesOf([await context.attempt(part, () => discord.activeThreads(guild))]).flat();
    const threads = valuesOf(checkEach(Channel, active, part.name));
    const listed = new Set<unknown>(channels.map(({ id }) => id));
    // With no channel to take its permissions from, a thread is simply asked for.
    const orphans = threads
      .filter(({ parent_id }) => !listed.has(parent_id))
      .map((thread) => ({ home: { ...homeOf(guild, thread, permissions), refusal: undefined }, thread }));
    return { homes: channels.map((channel) => homeOf(guild, channel, permissions)), threads, orphans };
  }

  const found = valuesOf(
    await Promise.all(guilds.map((guild) => context.attempt(guild, () => survey(guild)))),
  );
  const everywhere = new Map(found.flatMap((each) => each.homes).map((home) => [home.channel.id, home]));
  const threads = new Map(found.flatMap((each) => each.threads).map((thread) => [thread.id, thread]));
  const homes = [...everywhere.values()].filter((home) => isSelected(discord, home.channel));
  const orphans = found.flatMap((each) => each.orphans).filter(({ thread }) => isSelected(discord, thread));
  const orphanIds = new Set(orphans.map(({ thread }) => thread.id));
  const elsewhere: string[] = [];

  async function namedThread(id: string): Promise<Thread[]> {
    const subject = `${id} of channel_ids`;
    const ask = (): Promise<Channel> => discord.api.get({ route: `/channels/${id}`, subject }, Channel);
    const thread = threads.get(id) ?? valuesOf([await context.attempt({ id, name: subject }, ask)])[0];
    if (!thread) return [];
    const home = everywhere.get(thread.parent_id ?? "");
    if (home && THREAD_TYPES.includes(thread.type))
      return isSelected(discord, home.channel) ? [] : [{ home, thread }];
    if (!attempts.some((attempt) => "part" in attempt && attempt.part.id === thread.guild_id))
      elsewhere.push(id);
    return [];
  }

  const unlisted = [...discord.channelIds].filter((id) => !everywhere.has(id) && !orphanIds.has(id));
  const named = (await Promise.all(unlisted.map(namedThread))).flat();
  warnOfPrivateThreads(discord, homes);
  return {
    selection: { homes, active: threadsIn(homes, [...threads.values()]), loose: [...named, ...orphans] },
    attempts,
    elsewhere: elsewhere.sort(),
  };
}

function warnOfPrivateThreads({ context }: Discord, homes: Home[]): void {
  const limited = homes.filter(
    (home) => holdsPrivateThreads(home.channel) && !home.refusal && !home.managesThreads,
  );
  if (limited.length === 0) return;
  context.warn(
    `In ${someNames([...new Set(limited.map(({ guild }) => guild.name))])}, private threads that the bot has not joined are left out wherever it lacks Manage Threads. Grant that to read them.`,
  );
}
