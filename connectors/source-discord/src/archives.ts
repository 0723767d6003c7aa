// The listings of a channel's archived threads.
import { listAll, lower, type Partition, Refusal } from "@gapless/core";
import { ArchivedThreads, type Channel } from "./answers.ts";
import { type Home, holdsPrivateThreads, holdsThreads } from "./channels.ts";
import type { Discord } from "./client.ts";

const THREADS_PER_PAGE = 100;

/** Without Manage Threads, a bot can list only the private threads that it has `joined`. */
type Kind = "public" | "private" | "joined";

export interface Archive extends Partition {
  name: string;
  home: Home;
  kind: Kind;
}

export function archiveId(home: Home, kind: Kind): string {
  return `${home.channel.id}/${kind}`;
}

export function archivesOf(discord: Discord, home: Home): Archive[] {
  if (!holdsThreads(home.channel)) return [];
  const kinds: Kind[] = ["public"];
  if (holdsPrivateThreads(home.channel) && !home.refusal)
    kinds.push(home.managesThreads ? "private" : "joined");
  if (kinds.includes("joined")) {
    discord.context.warn(
      `In ${home.guild.name}, private threads that the bot has not joined are left out wherever it lacks Manage Threads. Grant that to read them.`,
    );
  }
  return kinds.map((kind) => {
    const name = `${home.name} ${kind === "public" ? "archive" : "private archive"}`;
    return { id: archiveId(home, kind), name, home, kind };
  });
}

/** When a thread was archived, in microseconds. `Date` alone would drop three digits. */
export function archivedAt({ thread_metadata }: ArchivedThreads["threads"][number]): bigint {
  const { archive_timestamp } = thread_metadata;
  const fraction = /\.(\d+)/.exec(archive_timestamp)?.[1] ?? "";
  return BigInt(Date.parse(archive_timestamp)) * 1000n + BigInt(fraction.padEnd(6, "0").slice(3, 6));
}

function timestampOf(microseconds: bigint): string {
  const rest = String(microseconds % 1000n).padStart(3, "0");
  return new Date(Number(microseconds / 1000n)).toISOString().replace("Z", `${rest}+00:00`);
}

/** `olderThan` is a time in microseconds, or a thread's id for those that the bot has joined. */
export async function archivePage(
  discord: Discord,
  { id, name, home, kind }: Archive,
  olderThan: bigint | undefined,
  isFresh = false,
): Promise<ArchivedThreads> {
  if (home.refusal) throw new Refusal(home.refusal);
  const path = kind === "joined" ? "users/@me/threads/archived/private" : `threads/archived/${kind}`;
  const before = olderThan === undefined || kind === "joined" ? olderThan : timestampOf(olderThan);
  const call = {
    route: `/channels/${home.channel.id}/${path}`,
    query: { limit: THREADS_PER_PAGE, before },
    subject: `the ${name} in ${home.guild.name}`,
  } as const;
  const fetch = (): Promise<ArchivedThreads> => discord.api.get(call, ArchivedThreads);
  return isFresh ? fetch() : discord.context.share(["threads", "messages"], `${id} ${before}`, fetch);
}

/** One page of a whole listing. It asks as core does for `messages`, so that both streams share each answer. */
export async function threadsPage(
  discord: Discord,
  archive: Archive,
  token: string | undefined,
): Promise<{ records: Channel[]; token?: string }> {
  const { threads, has_more } = await archivePage(discord, archive, token ? BigInt(token) : undefined);
  if (!has_more) return { records: threads };
  const lowest = threads
    .map((thread) => (archive.kind === "joined" ? BigInt(thread.id) : archivedAt(thread)))
    .reduce(lower);
  if (archive.kind === "joined") return { records: threads, token: String(lowest) };
  // More threads may have been archived at the page's last moment, so that moment is listed again.
  if (String(lowest + 1n) !== token) return { records: threads, token: String(lowest + 1n) };
  discord.context.warn(
    `The ${archive.name} has over a page of threads from one moment, and Discord lists only one page of them.`,
  );
  return { records: threads, token: String(lowest) };
}

export function allThreads(discord: Discord, archive: Archive): Promise<Channel[]> {
  return listAll(
    (token) => threadsPage(discord, archive, token),
    (thread) => thread.id,
  );
}
