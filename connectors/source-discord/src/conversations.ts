// The partitions of `messages`: channels, and threads both active and archived.
import { BEGINNING, epochClock, type Listings, messageOf, type Partition } from "@gapless/core";
import { Channel } from "./answers.ts";
import { type Archive, allThreads, archiveId, archivePage, archivesOf } from "./archives.ts";
import { type Home, holdsMessages, PRIVATE_THREAD, type Thread, threadsIn } from "./channels.ts";
import type { Discord } from "./client.ts";
import { selectionOf } from "./selection.ts";
import { snowflakes } from "./snowflakes.ts";

/** A channel or a thread. */
export interface Conversation extends Partition {
  name: string;
  home: Home;
  /** It may name a deleted message. */
  lastMessageId: string | null | undefined;
}

const NO_MESSAGE = { position: BEGINNING - 1n, time: 0 };

function conversationOf({ context }: Discord, home: Home, channel: Channel): Conversation {
  const { id, last_message_id } = channel;
  // The title of an erased person's thread must reach neither state nor a warning.
  const name = context.erasure ? context.erasure.sift("threads", channel)?.name : channel.name;
  const position = last_message_id ? BigInt(last_message_id) : undefined;
  const named = position === undefined ? undefined : { position, time: snowflakes.timeOf(position) };
  return {
    id,
    name: id === home.channel.id ? home.name : `${home.name} > ${name ?? id}`,
    home,
    lastMessageId: last_message_id,
    // A refused one must not pass for idle, or nobody would be warned.
    newest: home.refusal ? undefined : last_message_id === null ? NO_MESSAGE : named,
  };
}

function activeConversation(discord: Discord, { home, thread }: Thread): Conversation {
  const isPrivate = thread.type === PRIVATE_THREAD;
  return {
    ...conversationOf(discord, home, thread),
    listing: archiveId(home, isPrivate ? "private" : "public"),
  };
}

async function archives(discord: Discord): Promise<Archive[]> {
  const { homes } = await selectionOf(discord);
  // A refused channel with messages of its own gives the warning itself.
  return homes.flatMap((home) => (home.refusal && holdsMessages(home.channel) ? [] : archivesOf(home)));
}

export async function conversations(discord: Discord): Promise<Conversation[]> {
  await discord.requireIntent("Message Content");
  const { homes, active, loose } = await selectionOf(discord);
  // These are listed by id, so a change does not bring one to the top. They are remembered one by one.
  const joined = (await archives(discord))
    .filter((archive) => archive.kind === "joined")
    .map((archive) =>
      discord.context.attempt(archive, async () =>
        (await allThreads(discord, archive)).map((thread) => conversationOf(discord, archive.home, thread)),
      ),
    );
  return [
    ...homes
      .filter((home) => holdsMessages(home.channel))
      .map((home) => conversationOf(discord, home, home.channel)),
    ...active.map((each) => activeConversation(discord, each)),
    ...loose.map(({ home, thread }) => conversationOf(discord, home, thread)),
    ...discord.context.succeeded(await Promise.all(joined)).flat(),
  ];
}

export const archivedConversations: Listings<Discord, Conversation, Archive> = {
  clock: epochClock(0.001),
  all: async (discord) => (await archives(discord)).filter((archive) => archive.kind !== "joined"),
  async page(discord, archive, request) {
    const page = await archivePage(discord, archive, request);
    for (const odd of page.unreadable)
      if ("error" in odd) discord.context.leaveOut(odd.part, `Skipped ${messageOf(odd.error)}`);
    const entries = page.entries.map(({ thread, position }) => {
      const conversation = conversationOf(discord, archive.home, thread);
      // It will not be looked at again, so one that seems empty is asked all the same.
      const newest = thread.last_message_id ? conversation.newest : undefined;
      return { partition: { ...conversation, newest }, position };
    });
    return { entries, end: !page.hasMore };
  },
  async awake(discord, listings) {
    const homes = listings.map(({ home }) => home);
    const guilds = [...new Set(homes.map(({ guild }) => guild))];
    const threads = await Promise.all(guilds.map((guild) => discord.activeThreads(guild, true)));
    // One that cannot be read must not pass for dormant, so it fails the look as a whole.
    return threadsIn(
      homes,
      threads.flat().map((thread) => Channel.loose().parse(thread)),
    ).map((each) => activeConversation(discord, each));
  },
};
