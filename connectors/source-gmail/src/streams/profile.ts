import { field, list } from "@gapless/core";
import type { Gmail } from "../client.ts";

const { text, integer, object } = field;

export const profile = list({
  name: "profile",
  description: "Each mailbox's address and totals.",
  record: object({ emailAddress: text, messagesTotal: integer, threadsTotal: integer, historyId: text }),
  primaryKey: ["emailAddress"],
  page: async (gmail: Gmail) => ({ records: (await gmail.mailboxes()).map((mailbox) => mailbox.profile) }),
});
