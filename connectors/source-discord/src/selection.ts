// Finds the selected channels and their active threads. A server that fails costs only its own.
import { type Attempt, checkEach, once } from "@gapless/core";
import { Channel, type GuildSummary } from "./answers.ts";
import { type Home, homeOf, isSelected, THREAD_TYPES, type Thread, threadsIn } from "./channels.ts";
import type { Discord } from "./client.ts";

export interface Selection {
  homes: Home[];
  /** Those of `homes` that can be read. */
  active: Thread[];
  /** Those that `channel_ids` names without their channels. */
  named: Thread[];
}

interface Surveyed {
  selection: Selection;
  /** What was asked for on the way. */
  attempts: Attempt<unknown>[];
}

const surveys = new WeakMap<Discord, () => Promise<Surveyed>>();

/** Asks Discord once in a run. Each stream that calls it sets aside what failed. */
export async function selectionOf(discord: Discord): Promise<Selection> {
  const guilds = await discord.guilds();
  const surveyed = surveys.get(discord) ?? once(() => select(discord, guilds));
  surveys.set(discord, surveyed);
  const { selection, attempts } = await surveyed();
  discord.context.succeeded(attempts);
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

  async function survey(guild: GuildSummary): Promise<{ homes: Home[]; threads: Channel[] }> {
    const permissions = await discord.permissions(guild);
    const channels = valuesOf(
      checkEach(Channel, await discord.channels(guild), `the channels of ${guild.name}`),
    );
    const part = { id: `${guild.id}/active`, name: `the active threads of ${guild.name}` };
    const active = valuesOf([await context.attempt(part, () => discord.activeThreads(guild))]).flat();
    return {
      homes: channels.map((channel) => homeOf(guild, channel, permissions)),
      threads: valuesOf(checkEach(Channel, active, part.name)),
    };
  }

  const found = valuesOf(
    await Promise.all(guilds.map((guild) => context.attempt(guild, () => survey(guild)))),
  );
  const everywhere = found.flatMap((each) => each.homes);
  const threads = found.flatMap((each) => each.threads);
  const homes = everywhere.filter((home) => isSelected(discord, home.channel));

  async function namedThread(id: string): Promise<Thread[]> {
    const subject = `${id} of channel_ids`;
    const ask = (): Promise<Channel> => discord.api.get({ route: `/channels/${id}`, subject }, Channel);
    const thread =
      threads.find((each) => each.id === id) ??
      valuesOf([await context.attempt({ id, name: subject }, ask)])[0];
    if (!thread) return [];
    const home = everywhere.find(({ channel }) => channel.id === thread.parent_id);
    if (home && THREAD_TYPES.includes(thread.type)) return homes.includes(home) ? [] : [{ home, thread }];
    const isInFailedServer = attempts.some(
      (attempt) => "part" in attempt && attempt.part.id === thread.guild_id,
    );
    if (!isInFailedServer)
      context.warn(`Skipped ${subject}: it is in none of the selected servers. Check guild_ids.`);
    return [];
  }

  const unlisted = [...new Set(discord.config.channel_ids)].filter(
    (id) => !everywhere.some(({ channel }) => channel.id === id),
  );
  const named = (await Promise.all(unlisted.map(namedThread))).flat();
  return { selection: { homes, active: threadsIn(homes, threads), named }, attempts };
}
