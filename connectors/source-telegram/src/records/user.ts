import { field } from "@gapless/core";
import type * as z from "zod";
import { type Entity, usernamesOf } from "../peers.ts";

export const userFields = {
  ...field.each(field.text, "first_name last_name username phone"),
  ...field.each(field.flag, "is_bot is_deleted is_premium is_verified"),
} as const;

export const UserRecord = field.object({ id: field.text, ...userFields });

export function userDetails(user: Entity | undefined): Omit<z.input<typeof UserRecord>, "id"> {
  if (user?.className !== "User") return {};
  return {
    first_name: user.firstName,
    last_name: user.lastName,
    username: usernamesOf(user)[0],
    phone: user.phone,
    is_bot: user.bot,
    is_deleted: user.deleted,
    is_premium: user.premium,
    is_verified: user.verified,
  };
}
