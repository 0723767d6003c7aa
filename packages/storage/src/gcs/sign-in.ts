import { createPrivateKey } from "node:crypto";
import {
  type AccessToken,
  ConfigError,
  MalformedAnswer,
  messageOf,
  parseJsonText,
  serviceOrigin,
} from "@gapless/core";
import { Storage } from "@google-cloud/storage";
import { type AuthClient, ExternalAccountClient, GoogleAuth, JWT, OAuth2Client } from "google-auth-library";
import * as z from "zod";
import type { Bucket } from "./bucket.ts";
import type { Credential, HmacKey } from "./credential.ts";

const STORAGE_SCOPES = ["https://www.googleapis.com/auth/devstorage.read_write"];
const TOKEN_ORIGIN = "https://oauth2.googleapis.com";
const ServiceAccountKey = z.object({ client_email: z.string(), private_key: z.string() });
const ExternalAccount = z.object({
  type: z.literal("external_account"),
  audience: z.string(),
  subject_token_type: z.string(),
  // The file says where the machine's identity is sent, and that may only be Google.
  token_url: z.url({ protocol: /^https$/, hostname: /\.googleapis\.com$/ }).optional(),
  service_account_impersonation_url: z
    .url({ protocol: /^https$/, hostname: /\.googleapis\.com$/ })
    .optional(),
  credential_source: z.looseObject({}).refine((source) => !("executable" in source)),
  workforce_pool_user_project: z.string().optional(),
});

/** A client of the JSON API with its own retries off. A key is checked even where an emulator needs none. */
export async function signIn(credential: Exclude<Credential, HmacKey>, bucket: Bucket): Promise<Storage> {
  const configured = configuredClient(credential, STORAGE_SCOPES);
  // The SDK reads this variable too, and takes only a whole origin.
  if (bucket.isEmulated) process.env.STORAGE_EMULATOR_HOST = bucket.origin;
  else delete process.env.STORAGE_EMULATOR_HOST;
  return new Storage({
    apiEndpoint: bucket.origin,
    authClient: bucket.isEmulated ? emulatorClient() : (configured ?? (await defaultClient(STORAGE_SCOPES))),
    useAuthWithCustomEndpoint: true,
    // No call needs a project, but without one the SDK goes looking for it.
    projectId: "unused",
    retryOptions: { autoRetry: false, maxRetries: 0 },
  });
}

/** Gets a new token for another of Google's APIs, without retries. GAPLESS_API_URL replaces the token's origin. */
export async function requestToken(
  credential: Exclude<Credential, HmacKey>,
  scope: string,
  signal: AbortSignal,
): Promise<AccessToken> {
  const client = configuredClient(credential, [scope]) ?? (await defaultClient([scope]));
  const origin = serviceOrigin(TOKEN_ORIGIN);
  client.transporter.interceptors.request.add({
    async resolved(request) {
      const url = new URL(String(request.url).replace(TOKEN_ORIGIN, origin));
      return { ...request, url, signal, retry: false, retryConfig: undefined };
    },
  });
  const { token } = await client.getAccessToken();
  if (!token) throw new MalformedAnswer("no token came back");
  return { value: token, expiresAt: client.credentials.expiry_date ?? undefined };
}

function configuredClient(
  credential: Exclude<Credential, HmacKey>,
  scopes: string[],
): AuthClient | undefined {
  if (credential.credential_type === "SERVICE_ACCOUNT")
    return serviceAccount(credential.service_account_json, scopes);
  if (credential.credential_type === "APPLICATION_DEFAULT") return undefined;
  const file = ExternalAccount.safeParse(parseJsonText(credential.credentials_json, '"credentials_json"'));
  try {
    const client = file.data && ExternalAccountClient.fromJSON({ ...file.data, scopes });
    if (client) return client;
  } catch {
    // Reported below, without the file's content.
  }
  throw new ConfigError(
    '"credentials_json" is not an external_account file that uses Google\'s endpoints and runs no program. ' +
      "Create one with gcloud iam workload-identity-pools create-cred-config.",
  );
}

function serviceAccount(json: string, scopes: string[]): AuthClient {
  const advice = "Paste the whole JSON key file, from IAM > Service Accounts > Keys.";
  if (!json.startsWith("{"))
    throw new ConfigError(`"service_account_json" is not a key file's content. ${advice}`);
  const file = ServiceAccountKey.safeParse(parseJsonText(json, '"service_account_json"'));
  if (!file.success)
    throw new ConfigError(`"service_account_json" lacks client_email or private_key. ${advice}`);
  // Shells and forms often leave the key's line breaks escaped twice.
  const key = file.data.private_key.replaceAll("\\n", "\n");
  try {
    createPrivateKey(key);
  } catch {
    throw new ConfigError(`The private key in "service_account_json" is damaged. ${advice}`);
  }
  return new JWT({ email: file.data.client_email, key, scopes });
}

async function defaultClient(scopes: string[]): Promise<AuthClient> {
  try {
    return await new GoogleAuth({ scopes, projectId: "unused" }).getClient();
  } catch (error) {
    const reason = /GOOGLE_APPLICATION_CREDENTIALS/.test(messageOf(error))
      ? "The file that GOOGLE_APPLICATION_CREDENTIALS names cannot be read as a key"
      : "No default Google credentials were found";
    throw new ConfigError(
      `${reason}. Run "gcloud auth application-default login", set GOOGLE_APPLICATION_CREDENTIALS to a key file, or put a key in "credential".`,
    );
  }
}

function emulatorClient(): AuthClient {
  const client = new OAuth2Client();
  client.setCredentials({ access_token: "emulator", expiry_date: Number.MAX_SAFE_INTEGER });
  return client;
}
