import { field } from "@gapless/core";
import { perMailbox } from "./per-mailbox.ts";

const { text, integer, object } = field;

const labelFields = {
  mailbox: text,
  id: text,
  name: text,
  type: text,
  labelListVisibility: text,
  messageListVisibility: text,
  color: object({ textColor: text, backgroundColor: text }),
};

export const labels = perMailbox({
  name: "labels",
  description: "System and user labels.",
  record: object(labelFields),
  items: ({ api }) => api.labels(),
});

export const labelsDetails = perMailbox({
  name: "labels_details",
  description: "Labels with their counts of messages and threads.",
  record: object({
    ...labelFields,
    messagesTotal: integer,
    messagesUnread: integer,
    threadsTotal: integer,
    threadsUnread: integer,
  }),
  async items({ id: address, api }, { context }) {
    const { items, odd } = await api.labels();
    const attempts = items.map(({ id, name }) =>
      context.attempt({ id: `${id} in ${address}`, name: `label ${name ?? id}` }, () => api.label(id)),
    );
    return {
      items: context.succeeded(await Promise.all(attempts)).filter((label) => label !== undefined),
      odd,
    };
  },
});
