import {
  FILE_STREAM,
  field,
  fileFields,
  filesIn,
  isObject,
  objectsIn,
  type Stream,
  timeline,
  withFile,
} from "@gapless/core";
import type { Message } from "../answers.ts";
import { type Attachment, attachmentsOf, linkOf } from "../attachments.ts";
import type { Discord } from "../client.ts";
import { archivedConversations, conversations } from "../conversations.ts";
import { findAuthors, originalOf } from "../erasing.ts";
import { editedAt, historyPage, MESSAGES_PER_PAGE } from "../history.ts";
import { snowflakes } from "../snowflakes.ts";

const { text, timestamp, object, each } = field;

interface Attached {
  message: Message;
  attachment: Attachment;
}

/** A bot can attach a file by editing its message. */
const wasAddedLater = ({ message, attachment }: Attached): boolean =>
  BigInt(attachment.id) > BigInt(message.id);

const textIn = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);

export const fileContents: Stream<Discord> = timeline({
  name: FILE_STREAM,
  description: "The contents of the messages' attachments.",
  record: object({
    ...each(text, "id message_id channel_id guild_id author_id title content_type"),
    forwarded_message_id: text.meta({ description: "The message that it was forwarded from." }),
    timestamp,
    ...fileFields,
  }),
  primaryKey: ["message_id", "id"],
  cursorField: "timestamp",
  sendsFiles: true,
  clock: snowflakes,
  pageSize: MESSAGES_PER_PAGE,
  partitions: conversations,
  listings: archivedConversations,
  page: async (discord: Discord, conversation, request) =>
    filesIn(
      await historyPage(discord, conversation, request),
      ({ position }) => position,
      ({ message }) => (message ? attachmentsOf(message).map((attachment) => ({ message, attachment })) : []),
    ),
  position: ({ message }: Attached) => BigInt(message.id),
  key: ({ message, attachment }) => `${message.id}-${attachment.id}`,
  size: () => 1,
  nameOf: ({ message, attachment }) => `attachment ${attachment.id} of message ${message.id}`,
  changedAt: (item) => (wasAddedLater(item) ? editedAt(item.message) : undefined),
  async records(item, { service: discord, partition: { id: channelId, home } }) {
    const { message, attachment } = item;
    await findAuthors(discord, message);
    const isOwn = objectsIn(message.attachments).some(({ id }) => id === attachment.id);
    const record = {
      id: attachment.id,
      message_id: message.id,
      channel_id: channelId,
      guild_id: home.guild.id,
      author_id: isObject(message.author) ? textIn(message.author.id) : undefined,
      forwarded_message_id: isOwn ? undefined : originalOf(message)?.message_id,
      title: textIn(attachment.title),
      content_type: textIn(attachment.content_type),
      timestamp: textIn(message.timestamp),
    };
    const address = (isRefused: boolean): Promise<string | undefined> =>
      linkOf(discord, { channelId, ...item }, isRefused);
    return [
      withFile(record, {
        ids: [channelId, `${message.id}-${attachment.id}`],
        name: textIn(attachment.filename),
        size: typeof attachment.size === "number" ? attachment.size : undefined,
        mayComeAgain: wasAddedLater(item),
        fetch: (writer) => discord.downloads.fetch({ address }, writer),
      }),
    ];
  },
});
