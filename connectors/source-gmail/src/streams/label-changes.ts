import { feed, field } from "@gapless/core";
import type * as z from "zod";
import type { HistoryRecord } from "../answers.ts";
import type { Gmail } from "../client.ts";
import { PAGE_SIZE } from "../gmail-api.ts";

const { text, texts, timestamp, object } = field;

const LabelChange = object({
  mailbox: text,
  history_id: text,
  message_id: text,
  thread_id: text,
  labels_added: texts,
  labels_removed: texts,
  observed_at: timestamp,
});

export const labelChanges = feed({
  name: "label_changes",
  description:
    "Labels put on or taken off any message since this stream's first sync, such as by reading, archiving or trashing it.",
  record: LabelChange,
  primaryKey: ["history_id", "message_id"],
  cursorField: "observed_at",
  pageSize: PAGE_SIZE,
  // The filter does not apply here, so a change of it must not cost this stream its place.
  partitions: async (gmail: Gmail) =>
    (await gmail.mailboxes()).map((mailbox) => ({ ...mailbox, scope: undefined })),
  start: async (_, mailbox) => mailbox.profile.historyId,
  async changes(_, mailbox, { token = "" }) {
    const page = await mailbox.api.history(token);
    if (!page) {
      return {
        expired: `Gmail no longer has the history of ${mailbox.id} since the last sync, so label_changes lacks that time.`,
      };
    }
    const changes = page.records.flatMap((record) => {
      const rows = rowsOf(record, mailbox.id);
      return rows.length > 0 ? { records: () => rows, size: rows.length, token: record.id } : [];
    });
    return { changes, token: page.historyId, more: page.more };
  },
});

function rowsOf(
  { id, labelsAdded, labelsRemoved }: HistoryRecord,
  mailbox: string,
): z.input<typeof LabelChange>[] {
  const added = Map.groupBy(labelsAdded, ({ message }) => message.id);
  const removed = Map.groupBy(labelsRemoved, ({ message }) => message.id);
  const messages = new Map([...labelsAdded, ...labelsRemoved].map(({ message }) => [message.id, message]));
  return [...messages.values()].map((message) => ({
    mailbox,
    history_id: id,
    message_id: message.id,
    thread_id: message.threadId,
    labels_added: added.get(message.id)?.flatMap(({ labelIds }) => labelIds ?? []) ?? [],
    labels_removed: removed.get(message.id)?.flatMap(({ labelIds }) => labelIds ?? []) ?? [],
    observed_at: new Date().toISOString(),
  }));
}
