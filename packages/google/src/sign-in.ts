// Trades credentials for an access token.
import { createPrivateKey } from "node:crypto";
import { type AccessToken, ConfigError, expectShape, serviceOrigin } from "@gapless/core";
import * as z from "zod";
import type { Credentials } from "./credentials.ts";

const Tokens = z.object({ access_token: z.string().min(1), expiry_date: z.number().nullish() });

export interface Identity {
  /** Whom a service account acts for. */
  user: string | undefined;
  scope: string;
}

/** Makes one request. Retrying is the request policy's job. */
export async function requestToken(
  credentials: Credentials,
  { user, scope }: Identity,
  signal: AbortSignal,
): Promise<AccessToken> {
  const { auth } = await import("./sdk.ts");
  const client =
    credentials.kind === "user"
      ? new auth.OAuth2({ clientId: credentials.clientId, clientSecret: credentials.clientSecret })
      : new auth.JWT({
          email: credentials.key.client_email,
          key: usableKey(credentials.key.private_key),
          scopes: [scope],
          subject: user,
        });
  // The SDK has no option for a service account's token address, nor for this request's retries.
  const url = new URL("/token", serviceOrigin("https://oauth2.googleapis.com"));
  client.transporter.interceptors.request.add({
    resolved: async (request) => ({ ...request, url, signal, retry: false, retryConfig: undefined }),
  });
  if (credentials.kind === "user") client.setCredentials({ refresh_token: credentials.refreshToken });
  await client.refreshAccessToken();
  const tokens = expectShape(Tokens, client.credentials);
  return { value: tokens.access_token, expiresAt: tokens.expiry_date ?? undefined };
}

function usableKey(pasted: string): string {
  // Passing through an environment variable often escapes the line breaks twice.
  const key = pasted.replaceAll("\\n", "\n");
  try {
    createPrivateKey(key);
    return key;
  } catch {
    throw new ConfigError(
      "The private key in credentials.service_account_info is damaged. Paste the key file again, unchanged.",
    );
  }
}
