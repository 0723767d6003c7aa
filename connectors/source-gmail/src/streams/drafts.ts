import { field, isObject } from "@gapless/core";
import type { Stub } from "../answers.ts";
import { allOf, findAll } from "../mailbox.ts";
import { perMailbox } from "./per-mailbox.ts";

const { text, object } = field;

export const drafts = perMailbox({
  name: "drafts",
  description: "Each draft's id and that of its latest message, whose content is in messages_details.",
  record: object({ mailbox: text, id: text, message: object({ id: text, threadId: text }) }),
  async items(mailbox) {
    const { api, filter } = mailbox;
    if (filter.excludesDrafts) return { items: [], odd: [] };
    const { items, odd } = await api.search("drafts", filter.search({}));
    if (!filter.labelIds || items.length === 0) return { items, odd };
    // The listing of drafts takes no labels.
    const selected = allOf(await findAll(mailbox, "messages", { term: "is:draft" }));
    const ids = new Set<unknown>(selected.map(({ id }) => id));
    const isSelected = ({ message }: Stub & { message?: unknown }): boolean =>
      isObject(message) && ids.has(message.id);
    return { items: items.filter(isSelected), odd };
  },
});
