import { field } from "@gapless/core";
import { perMailbox } from "./per-mailbox.ts";

const { text, object } = field;

export const drafts = perMailbox({
  name: "drafts",
  description: "Each draft's id and that of its latest message, whose content is in messages_details.",
  record: object({ mailbox: text, id: text, message: object({ id: text, threadId: text }) }),
  items: async ({ api, filter }) => (await api.search("drafts", filter.search({}))).items,
});
