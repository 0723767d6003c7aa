import { type Stream, timeline } from "@gapless/core";
import { importState } from "../airbyte-state.ts";
import { type Channel, LARGEST_PAGE, type Slack } from "../client.ts";
import { changedAt, historyPage, type Message, messageRecord } from "../history.ts";
import { MessageRecord } from "../records/message.ts";
import { threadPage } from "../replies.ts";
import { microseconds, positionOf, timeOf, tsIn } from "../timestamps.ts";

const ONLY_WITH_REPLIES = "with replies";

function replyCount(message: Message): number {
  const count = Number(message.reply_count ?? 0);
  // A count that cannot be read may hide replies, so the thread is opened.
  return Number.isSafeInteger(count) && count >= 0 ? count : 1;
}

const hasReplies = (message: Message): boolean => replyCount(message) > 0;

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
  size: (message) => 1 + replyCount(message),
  nameOf: (message) => `thread ${message.ts}`,
  records(message, reading) {
    if (hasReplies(message)) return threadPage(message, reading);
    const { threads_ignore_no_replies, start_date = 0 } = reading.service.config;
    const parent = tsIn(message.thread_ts) ?? message.ts;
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
