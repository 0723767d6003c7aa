import { list, type Stream } from "@gapless/core";
import type { Checked } from "@gapless/google";
import type * as z from "zod";
import type { Gmail } from "../client.ts";
import type { Mailbox } from "../mailbox.ts";

/** A list that is read from each mailbox. Its records are keyed by `id`, and name their mailbox. */
export function perMailbox<Schema extends z.ZodType<object, object>>(stream: {
  name: string;
  description: string;
  record: Schema;
  items(mailbox: Mailbox, gmail: Gmail): Promise<Checked<z.input<Schema>>>;
}): Stream<Gmail> {
  return list<Gmail, Schema, Mailbox>({
    ...stream,
    primaryKey: ["id"],
    parents: (gmail) => gmail.mailboxes(),
    async page(gmail, _token, mailbox) {
      const { items, odd } = await stream.items(mailbox, gmail);
      gmail.context.succeeded(odd.map(({ attempt }) => attempt));
      return { records: items.map((item) => ({ mailbox: mailbox.id, ...item })) };
    },
  });
}
