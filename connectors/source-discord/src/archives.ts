// The listings of a channel's archived threads.
import {
  type Attempt,
  checkEach,
  FILE_STREAM,
  isObject,
  listAll,
  lower,
  PageSize,
  type Partition,
  Refusal,
  SystemError,
} from "@gapless/core";
import { ArchivedThreads, Channel } from "./answers.ts";
import { type Placed, placeInArchive, timestampOf } from "./archive-times.ts";
import { type Home, holdsPrivateThreads, holdsThreads } from "./channels.ts";
import type { Discord } from "./client.ts";

export const THREADS_PER_PAGE = 100;
const FEWEST_PER_PAGE = 2;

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

export function archivesOf(home: Home): Archive[] {
  if (!holdsThreads(home.channel)) return [];
  const kinds: Kind[] = ["public"];
  if (holdsPrivateThreads(home.channel) && !home.refusal)
    kinds.push(home.managesThreads ? "private" : "joined");
  return kinds.map((kind) => {
    const name = `${home.name} ${kind === "public" ? "archive" : "private archive"}`;
    return { id: archiveId(home, kind), name, home, kind };
  });
}

export interface ArchiveRequest {
  /** A time in microseconds, or a thread's id for those that the bot has joined. */
  olderThan: bigint | undefined;
  size: PageSize;
  isFresh?: boolean;
}

interface ArchivePage {
  /** Newest first. */
  entries: Placed[];
  hasMore: boolean;
  unreadable: Attempt<unknown>[];
}

/** An archive closes over a thread that is not read, and reading one takes only its id. */
function withoutOddFields(thread: unknown): unknown {
  const odd = Channel.safeParse(thread).error?.issues.map(({ path }) => path[0]);
  return odd && isObject(thread)
    ? Object.fromEntries(Object.entries(thread).filter(([name]) => !odd.includes(name)))
    : thread;
}

export async function archivePage(
  discord: Discord,
  archive: Archive,
  { olderThan, size, isFresh }: ArchiveRequest,
): Promise<ArchivePage> {
  const { id, name, home, kind } = archive;
  if (home.refusal) throw new Refusal(home.refusal);
  const path = kind === "joined" ? "users/@me/threads/archived/private" : `threads/archived/${kind}`;
  const before = olderThan === undefined || kind === "joined" ? olderThan : timestampOf(olderThan);
  const subject = `the ${name} in ${home.guild.name}`;
  const call = {
    route: `/channels/${home.channel.id}/${path}`,
    query: { before },
    subject,
    fewest: FEWEST_PER_PAGE,
  } as const;

  function read({ threads, has_more }: ArchivedThreads): ArchivePage {
    const checked = checkEach(Channel, threads.map(withoutOddFields), subject);
    const readable = checked.flatMap((each) => ("value" in each ? [each.value] : []));
    const entries =
      kind === "joined"
        ? readable.map((thread) => ({ thread, position: BigInt(thread.id) }))
        : placeInArchive(readable, olderThan, has_more);
    return { entries, hasMore: has_more, unreadable: checked.filter((each) => "part" in each) };
  }

  async function fetch(asked: PageSize): Promise<ArchivedThreads> {
    const { answer, limit } = await discord.api.getPage({ ...call, size: asked }, ArchivedThreads);
    if (!answer.has_more) return answer;
    const { entries } = read(answer);
    const advances = entries.some(({ position }) => kind === "joined" || position + 1n !== olderThan);
    // A small page can be filled by the threads of one moment, and only a larger one gets past them.
    if (!advances && limit < THREADS_PER_PAGE) return fetch(new PageSize(THREADS_PER_PAGE, limit + 1));
    if (entries.length === 0)
      throw new SystemError(
        "Discord gave a page without one readable date, so the rest cannot be asked for.",
      );
    return answer;
  }

  return read(
    await (isFresh
      ? fetch(size)
      : discord.context.share(["threads", "messages", FILE_STREAM], `${id} ${before}`, () => fetch(size))),
  );
}

/** One page of a whole listing. It asks as core does for `messages`, so that both streams share each answer. */
export async function threadsPage(
  discord: Discord,
  archive: Archive,
  token: string | undefined,
  size: PageSize,
): Promise<{ records: Channel[]; token?: string }> {
  const olderThan = token ? BigInt(token) : undefined;
  const { entries, hasMore, unreadable } = await archivePage(discord, archive, { olderThan, size });
  discord.context.succeeded(unreadable);
  const records = entries.map(({ thread }) => thread);
  if (!hasMore) return { records };
  const lowest = entries.map(({ position }) => position).reduce(lower);
  if (archive.kind === "joined") return { records, token: String(lowest) };
  // More threads may have been archived at the page's last moment, so that moment is listed again.
  if (String(lowest + 1n) !== token) return { records, token: String(lowest + 1n) };
  discord.context.leaveOut(
    { id: `some threads of the ${archive.name}` },
    `The ${archive.name} has over a page of threads from one moment, and Discord lists only one page of them.`,
  );
  return { records, token: String(lowest) };
}

export function allThreads(discord: Discord, archive: Archive): Promise<Channel[]> {
  return listAll(
    (token, size) => threadsPage(discord, archive, token, size),
    (thread) => thread.id,
    THREADS_PER_PAGE,
  );
}
