import { list, type Stream } from "@gapless/core";
import type * as z from "zod";
import type { Gmail } from "../client.ts";
import type { Mailbox } from "../mailbox.ts";

/** A list that is read from each mailbox. Its records are keyed by `id`, and name their mailbox. */
export function perMailbox<Schema extends z.ZodType<object, object>>(stream: {
  name: string;
  description: string;
  record: Schema;
  items(mailbox: Mailbox, gmail: Gmail): Promise<z.input<Schema>[]>;
}): Stream<Gmail> {
  return list<Gmail, Schema, Mailbox>({
    ...stream,
    primaryKey: ["id"],
    parents: (gmail) => gmail.mailboxes(),
    page: async (gmail, _token, mailbox) => ({
      records: (await stream.items(mailbox, gmail)).map((item) => ({ mailbox: mailbox.id, ...item })),
    }),
  });
}
