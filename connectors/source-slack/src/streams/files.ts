import {
  BEGINNING,
  epochClock,
  FUTURE,
  isObject,
  type Partition,
  type Stream,
  timeline,
} from "@gapless/core";
import type { Slack } from "../client.ts";
import { type DatedFile, FILES_PER_PAGE, type File, filesPage } from "../file-pages.ts";
import { FileRecord } from "../records/file.ts";
import { MESSAGE_STREAMS } from "../sightings.ts";

const ID = "files";
/** Stands among the conversations for the files that are shared in none. */
const UNSHARED = "-";
// A share that the messages show only after this long is found by the next sync.
const WAIT_FOR_MESSAGES_MS = 15_000;

interface AllFiles extends Partition {
  selected: ReadonlySet<string>;
}

export const files: Stream<Slack> = timeline({
  name: "files",
  description: "The details of the files in the selected conversations, not their content.",
  record: FileRecord,
  primaryKey: ["id"],
  cursorField: "created",
  clock: epochClock(1000),
  pageSize: FILES_PER_PAGE,
  // A file is dated when its upload begins, and listed when that ends.
  settleMs: 60_000,
  partitions: async (slack: Slack, notes) => [await allFiles(slack, notes.get(ID))],
  async page(slack: Slack, { selected }, request) {
    const page = await filesPage(slack, request);
    for (const { file, created } of page.items)
      if (isSelected(file, selected)) slack.sightings.noteAuthor(file, created * 1000);
    if (page.items.some(({ file }) => isWithheld(file)))
      slack.context.warn(
        "This workspace's plan withholds older files (hidden_by_limit). Rechecking finds them if the plan is upgraded.",
      );
    return page;
  },
  position: ({ created }: DatedFile) => BigInt(created),
  key: ({ file }) => file.id,
  // An old file turns up in a closed range once it is shared, or its channel can be read.
  version: ({ file }, { selected }) =>
    isSelected(file, selected) && !isWithheld(file) ? "listed" : undefined,
  nameOf: ({ file }) => `file ${file.id}`,
  records({ file, created }, { partition, isSynced }) {
    // A stub would hide the details that were delivered before.
    const mayHideDetails = isWithheld(file) || (file.mode === "tombstone" && isSynced(BigInt(created)));
    return mayHideDetails || !isSelected(file, partition.selected) ? [] : [file];
  },
});

/** Its note names the conversations that were both selected and readable. When they grow, all is listed again. */
async function allFiles(slack: Slack, note: string | undefined): Promise<AllFiles> {
  const { context, config, sightings } = slack;
  sightings.forgetOldShares();
  const unshared = config.channel_filter.length === 0 ? [UNSHARED] : [];
  const selected = new Set([...unshared, ...(await slack.conversations()).map(({ id }) => id)]);
  const channels = await slack.channels();
  const readable = [...unshared, ...channels.flatMap(({ id, needsJoining }) => (needsJoining ? [] : id))];
  const before = new Set(note?.split(" "));
  const hasGrown = readable.some((id) => !before.has(id));

  if (!MESSAGE_STREAMS.some((stream) => context.isSelected(stream))) {
    const joins = channels.map((channel) => context.attempt(channel, channel.enter));
    await slack.waitAtMost(
      Infinity,
      Promise.all(joins).then((attempts) => context.succeeded(attempts)),
    );
  } else if (!hasGrown) {
    await slack.waitAtMost(WAIT_FOR_MESSAGES_MS, context.ended(MESSAGE_STREAMS));
  }
  const changed = hasGrown ? [{ newest: FUTURE, oldest: BEGINNING, at: Infinity }] : sightings.sharedFiles();
  return { id: ID, name: "all files", note: readable.join(" "), selected, changed };
}

function isWithheld(file: File): boolean {
  return file.mode === "hidden_by_limit";
}

function isSelected({ channels, groups, ims, shares }: File, selected: ReadonlySet<string>): boolean {
  const sharedIn = isObject(shares) ? Object.values(shares).filter(isObject).flatMap(Object.keys) : [];
  const homes = [channels, groups, ims, sharedIn].flat().filter((id) => typeof id === "string");
  return homes.length === 0 ? selected.has(UNSHARED) : homes.some((id) => selected.has(id));
}
