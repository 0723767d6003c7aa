import { type JsonObject, objectsIn } from "@gapless/core/json";
import { type Fact, idIn, isDeleted, type Mapping, storedFile } from "@gapless/model";
import { bodyInPayload, idWithin, mailFacts } from "./mails.ts";

export const mapping: Mapping = {
  streams: {
    messages_details: unlessDeleted((mail, mailbox) =>
      mailFacts(mailbox, mail, { detail: 3, text: mail.text, html: mail.html }),
    ),
    // A thread has the id of its first mail, which is all that its deletion names.
    threads_details: unlessDeleted(({ messages }, mailbox) =>
      objectsIn(messages).flatMap((mail) => mailFacts(mailbox, mail, { detail: 2, ...bodyInPayload(mail) })),
    ),
    messages_headers: unlessDeleted((mail, mailbox) => mailFacts(mailbox, mail, { detail: 1 })),
    messages: unlessDeleted(() => []),
    file_contents(file) {
      const entry = idWithin(file.mailbox, file.message_id);
      return storedFile(file, { entry, id: idWithin(entry, file.part_id) });
    },
  },
  history: ["messages_details", "threads_details", "messages_headers"],
};

function unlessDeleted(factsOf: (record: JsonObject, mailbox: string) => Fact[]): Mapping["streams"][string] {
  return (record) => {
    const mailbox = idIn(record.mailbox);
    if (isDeleted(record)) return [{ is: "deletion", entry: idWithin(mailbox, idIn(record.id)) }];
    return factsOf(record, mailbox);
  };
}
