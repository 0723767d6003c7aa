import { field, list, type Stream } from "@gapless/core";
import type { Telegram } from "../client.ts";
import { entitiesOf } from "../peers.ts";
import { userDetails, userFields } from "../records/user.ts";

export const contacts: Stream<Telegram> = list({
  name: "contacts",
  description: "The account's contacts who are on Telegram.",
  record: field.object({ id: field.text, ...userFields, is_mutual: field.flag }),
  primaryKey: ["id"],
  async page({ api }: Telegram) {
    const answer = await api.call(
      "the contacts",
      ({ Api, long }) => new Api.contacts.GetContacts({ hash: long(0) }),
    );
    const users = entitiesOf(answer);
    const records = answer.contacts.map(({ userId, mutual }) => {
      const id = userId.toString();
      return { id, ...userDetails(users.get(id)), is_mutual: mutual };
    });
    return { records };
  },
});
