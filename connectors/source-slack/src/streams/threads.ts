import { listAll, type Reading, type Stream, timeline } from "@gapless/core";
import { importState } from "../airbyte-state.ts";
import { type Channel, LARGEST_PAGE, type Slack } from "../client.ts";
import { changedAt, historyPage, type Message, Messages, messageRecord } from "../history.ts";
import { MessageRecord } from "../records/message.ts";
import { editedAt, microseconds, positionOf, timeOf, tsOf } from "../timestamps.ts";

const Replies = Messages.omit({ has_more: true });
const ONLY_WITH_REPLIES = "with replies";

const hasReplies = (message: Message): boolean => (message.reply_count ?? 0) > 0;

export const threads: Stream<Slack> = timeline({
  name: "threads",
  description: "Every message with its replies. Each reply names its parent in `thread_ts`.",
  record: MessageRecord,
  primaryKey: ["channel_id", "ts"],
  cursorField: "float_ts",
  clock: microseconds,
  pageSize: LARGEST_PAGE,
  async partitions(slack: Slack): Promise<Channel[]> {
    const scope = slack.config.threads_ignore_no_replies ? ONLY_WITH_REPLIES : undefined;
    return (await slack.channels()).map((channel) => ({ ...channel, scope }));
  },
  scopeCovers: (saved) => saved !== ONLY_WITH_REPLIES,
  page: historyPage,
  position: (message) => positionOf(message.ts),
  size: (message) => 1 + (message.reply_count ?? 0),
  records(message, reading) {
    if (hasReplies(message)) return thread(message, reading);
    const { threads_ignore_no_replies, start_date = 0 } = reading.service.config;
    const parent = message.thread_ts ?? message.ts;
    // A reply that was also sent to the channel comes with its thread, if that is read at all.
    const isLeftOut = parent === message.ts ? threads_ignore_no_replies : timeOf(parent) >= start_date;
    return isLeftOut ? [] : [messageRecord(message, reading.partition)];
  },
  changedAt,
  // Editing a reply leaves no mark on its parent.
  hidesChanges: hasReplies,
  looksBackForHidden: true,
  importState,
});

async function thread(parent: Message, reading: Reading<Slack, Channel>): Promise<Message[]> {
  const { service: slack, partition: channel, since = 0, hiddenSince } = reading;
  const onlyNew = since > 0 && hiddenSince === undefined;
  const oldest = onlyNew ? tsOf(microseconds.positionAt(since) - 1n) : undefined;
  const messages = await listAll(
    async (cursor) => {
      const args = {
        channel: channel.id,
        ts: parent.ts,
        oldest,
        cursor,
        limit: 1000,
        include_all_metadata: true,
      };
      const page = await slack.api.call(
        "conversations.replies",
        args,
        Replies,
        `a thread in ${channel.name}`,
      );
      return { records: page.messages, token: page.response_metadata?.next_cursor };
    },
    (message) => message.ts,
  );
  const replies = messages
    .filter((reply) => reply.ts !== parent.ts)
    .filter((reply) => timeOf(reply.ts) >= since || editedAt(reply) >= (hiddenSince ?? Infinity))
    .sort((a, b) => Number(positionOf(a.ts) - positionOf(b.ts)));
  // The parent as the thread shows it, so that its `reply_count` matches the replies.
  const current = { ...parent, ...messages.find((message) => message.ts === parent.ts) };
  const changed = changedAt(current) >= since ? [current, ...replies] : replies;
  return changed.map((message) => messageRecord(message, channel));
}
