// The two ways to sign in, as config fields.
import { secret } from "@gapless/core";
import * as z from "zod";

const ServiceAccountKey = z.object({ client_email: z.string().min(1), private_key: z.string().min(1) });

export type Credentials =
  | { kind: "user"; clientId: string; clientSecret: string; refreshToken: string }
  | { kind: "service account"; key: z.infer<typeof ServiceAccountKey>; users: string[] };

export const oauthClientFields = {
  client_id: secret("Client ID", "The ID of your OAuth client in the Google Cloud console."),
  client_secret: secret("Client secret", "That client's secret."),
};

export function refreshTokenField(scope: string): z.ZodString {
  return secret("Refresh token", `A refresh token issued to that client, with the scope ${scope}.`);
}

export const serviceAccount = z
  .object({
    auth_type: z.literal("Service"),
    service_account_info: secret("Service account key", "The whole text of the key's JSON file.")
      .meta({ multiline: true })
      .transform(readKey),
    users: z.array(z.string()).default([]).meta({
      title: "Users",
      description: "The email addresses of the Workspace users to read, through domain-wide delegation.",
    }),
  })
  .meta({ title: "Service account" });

/** Airbyte's two connectors name the refresh token differently. */
type UserFields = { client_id: string; client_secret: string } & (
  | { refresh_token: string }
  | { client_refresh_token: string }
);

export function toCredentials(given: UserFields | z.infer<typeof serviceAccount>): Credentials {
  if ("service_account_info" in given) {
    const users = given.users.flatMap((entry) => entry.toLowerCase().split(/[\s,;]+/)).filter(Boolean);
    return { kind: "service account", key: given.service_account_info, users: [...new Set(users)] };
  }
  const refreshToken = "refresh_token" in given ? given.refresh_token : given.client_refresh_token;
  return { kind: "user", clientId: given.client_id, clientSecret: given.client_secret, refreshToken };
}

function readKey(text: string, context: z.RefinementCtx): z.infer<typeof ServiceAccountKey> {
  try {
    return ServiceAccountKey.parse(JSON.parse(text));
  } catch {
    // The parser's own message would quote the key.
    const message = "must be the whole JSON key file of a service account, with client_email and private_key";
    context.addIssue({ code: "custom", message });
    return z.NEVER;
  }
}
