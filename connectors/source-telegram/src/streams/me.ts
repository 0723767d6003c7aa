import { list, type Stream } from "@gapless/core";
import type { Telegram } from "../client.ts";
import { UserRecord, userDetails } from "../records/user.ts";

export const me: Stream<Telegram> = list({
  name: "me",
  description: "The account that the session belongs to.",
  record: UserRecord,
  primaryKey: ["id"],
  async page(telegram: Telegram) {
    const user = await telegram.api.me();
    return { records: [{ id: user.id.toString(), ...userDetails(user) }] };
  },
});
