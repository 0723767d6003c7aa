// Which files the config selects, for both `files` and `file_contents`.
import { BEGINNING, FUTURE, isObject, type Partition } from "@gapless/core";
import type { Slack } from "./client.ts";
import type { File } from "./file-pages.ts";
import { MESSAGE_STREAMS } from "./sightings.ts";

const ID = "files";
/** Stands among the conversations for the files that are shared in none. */
const UNSHARED = "-";
// A share that the messages show only after this long is found by the next sync.
const WAIT_FOR_MESSAGES_MS = 15_000;

export interface AllFiles extends Partition {
  selected: ReadonlySet<string>;
}

/** Its note names the conversations that were both selected and readable. When they grow, all is listed again. */
export async function allFiles(slack: Slack, notes: ReadonlyMap<string, string>): Promise<AllFiles> {
  const { context, config, sightings } = slack;
  sightings.forgetOldShares();
  const unshared = config.channel_filter.length === 0 ? [UNSHARED] : [];
  const selected = new Set([...unshared, ...(await slack.conversations()).map(({ id }) => id)]);
  const channels = await slack.channels();
  const readable = [
    ...unshared,
    ...channels.flatMap(({ id, needsJoining, refusal }) => (needsJoining || refusal ? [] : id)),
  ];
  const before = new Set(notes.get(ID)?.split(" "));
  const hasGrown = readable.some((id) => !before.has(id));

  if (!MESSAGE_STREAMS.some((stream) => context.isSelected(stream))) {
    const joins = channels.map((channel) => context.attempt(channel, channel.enter));
    await slack.waitAtMost(
      Infinity,
      Promise.all(joins).then((attempts) => context.succeeded(attempts)),
    );
    for (const channel of channels) if (channel.refusal) context.leaveOut(channel, channel.refusal);
  } else if (!hasGrown) {
    await slack.waitAtMost(WAIT_FOR_MESSAGES_MS, context.ended(MESSAGE_STREAMS));
  }
  const changed = hasGrown ? [{ newest: FUTURE, oldest: BEGINNING, at: Infinity }] : sightings.sharedFiles();
  return { id: ID, name: "all files", note: readable.join(" "), selected, changed };
}

export function homesOf({ channels, groups, ims, shares }: File): string[] {
  const sharedIn = isObject(shares) ? Object.values(shares).filter(isObject).flatMap(Object.keys) : [];
  return [...new Set([channels, groups, ims, sharedIn].flat().filter((id) => typeof id === "string"))];
}

export function isSelected(file: File, selected: ReadonlySet<string>): boolean {
  const homes = homesOf(file);
  return homes.length === 0 ? selected.has(UNSHARED) : homes.some((id) => selected.has(id));
}
