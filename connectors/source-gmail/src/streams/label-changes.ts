import { feed, field } from "@gapless/core";
import type * as z from "zod";
import type { HistoryRecord } from "../answers.ts";
import type { Gmail } from "../client.ts";
import { PAGE_SIZE } from "../gmail-api.ts";
import type { Mailbox } from "../mailbox.ts";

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
  // It has no scope: its past cannot be read again, so a change of the filter must not cost it its place.
  partitions: (gmail: Gmail) => gmail.mailboxes(),
  start: async (_, mailbox) => mailbox.profile.historyId,
  async changes(_, mailbox, { token = "" }) {
    const page = await mailbox.api.history(token);
    if (!page) {
      return {
        expired: `Gmail no longer has the history of ${mailbox.id} since the last sync, so label_changes lacks that time.`,
      };
    }
    const drafts = await excludedDrafts(mailbox, page.records);
    const changes = page.records.flatMap((record) => {
      const rows = rowsOf(record, mailbox.id).filter(({ message_id }) => !drafts.has(message_id));
      return rows.length > 0 ? { records: () => rows, size: rows.length, token: record.id } : [];
    });
    return { changes, token: page.historyId, more: page.more };
  },
});

/** History seldom names a message's labels, so a listing tells which are drafts. */
async function excludedDrafts({ api, filter }: Mailbox, records: HistoryRecord[]): Promise<Set<unknown>> {
  const hasRows = records.some(
    ({ labelsAdded, labelsRemoved }) => labelsAdded.length + labelsRemoved.length > 0,
  );
  if (!filter.excludesDrafts || !hasRows) return new Set();
  const found = await api.optional(() =>
    api.search("messages", { labelIds: ["DRAFT"], includeSpamTrash: true }),
  );
  return new Set(found?.items.map(({ id }) => id));
}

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
