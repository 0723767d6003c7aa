import { type Stream, timeline } from "@gapless/core";
import { importState } from "../airbyte-state.ts";
import { LARGEST_PAGE } from "../api.ts";
import { comesWithThread } from "../broadcasts.ts";
import type { Slack } from "../client.ts";
import { comparedId, comparedMessages } from "../comparing.ts";
import type { Channel } from "../conversation.ts";
import { FREE_LOOKBACK_MS, historyPage, recordsOf } from "../history.ts";
import { changedAt, type Message } from "../message.ts";
import { MessageRecord } from "../records/message.ts";
import { oldThreadPage, threadPage } from "../replies.ts";
import { microseconds, positionOf, tsIn } from "../timestamps.ts";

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
  async partitions(slack: Slack, _notes, saved): Promise<Channel[]> {
    const scope = slack.config.threads_ignore_no_replies ? ONLY_WITH_REPLIES : undefined;
    const channels = (await slack.channels()).map((channel) => ({ ...channel, scope }));
    return slack.oldThreads.withRevisits(channels, saved);
  },
  scopeCovers: (saved) => saved !== ONLY_WITH_REPLIES,
  page: async (slack, channel, request) =>
    slack.oldThreads.page(channel, request) ?? historyPage(slack, channel, request),
  position: (message) => positionOf(message.ts),
  size: (message) => 1 + replyCount(message),
  nameOf: (message) => `thread ${message.ts}`,
  records(message, reading) {
    if (reading.service.oldThreads.limitFor(message)) return oldThreadPage(message, reading);
    if (hasReplies(message)) return threadPage(message, reading);
    const { config, broadcasts } = reading.service;
    const parent = tsIn(message.thread_ts) ?? message.ts;
    // A parent that has lost its last reply is not deleted, whatever the filter says.
    const isWanted =
      parent === message.ts
        ? !config.threads_ignore_no_replies || reading.compared?.ids.has(comparedId(message))
        : !comesWithThread(message, parent, reading) &&
          broadcasts.take("history", message, reading.partition);
    return isWanted ? recordsOf([message], reading) : [];
  },
  changedAt,
  compared: comparedMessages({ byThread: true }),
  freeLookbackMs: FREE_LOOKBACK_MS,
  // Editing a reply leaves no mark on its parent.
  hidesChanges: hasReplies,
  looksBackForHidden: true,
  importState,
});
