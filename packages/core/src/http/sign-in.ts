// The ways in which a service takes its credentials.
import * as z from "zod";
import { ConfigError } from "../errors.ts";
import { serviceOrigin } from "../requests/origin.ts";
import type { RequestPolicy } from "../requests/policy.ts";
import { type AccessToken, RenewableToken } from "../requests/token.ts";
import { readAnswer } from "./answer.ts";
import { statusOf } from "./errors.ts";
import { type Credentials, exchange } from "./exchange.ts";
import { bodyOf } from "./request.ts";

export interface OAuth2Refresh {
  /** A path on the service, or a whole address. */
  tokenUrl: string;
  clientId: string;
  clientSecret: string;
  refreshToken: string;
  /** Called at once when the service hands out a new refresh token. Save it with `context.saveConfig`. */
  onRotate?(refreshToken: string): void;
}

export type HttpAuth =
  | { token: string }
  | { username: string; password: string }
  /** An API key, as the whole value of that header or query parameter. */
  | { header: string; key: string }
  | { query: string; key: string }
  | OAuth2Refresh;

/** Runs `send`, and again if its token has expired. A token may be renewed between two tries, so it is given a getter. */
export type SignIn = <T>(send: (credentials: () => Credentials) => Promise<T>) => Promise<T>;

interface Service {
  name: string;
  origin: string;
  policy: RequestPolicy;
  addSecret(value: string | undefined): void;
}

const TokenAnswer = z.object({
  access_token: z.string(),
  expires_in: z.coerce.number().nullish(),
  refresh_token: z.string().nullish(),
});

export function signInWith(auth: HttpAuth | undefined, service: Service): SignIn {
  if (!auth || !("refreshToken" in auth)) {
    const credentials = auth ? fixedCredentials(auth, service) : {};
    return (send) => send(() => credentials);
  }
  const oauth = { ...auth };
  const token = new RenewableToken(undefined, () => refresh(oauth, service));
  const isExpiry = (error: unknown): boolean => error instanceof ConfigError && statusOf(error) === 401;
  return (send) =>
    token.use((current) => send(() => ({ headers: { authorization: `Bearer ${current()}` } })), isExpiry);
}

function fixedCredentials(auth: Exclude<HttpAuth, OAuth2Refresh>, { name, addSecret }: Service): Credentials {
  const inHeader = (header: string, scheme: string, secret: string): Credentials => {
    addSecret(secret);
    // `fetch` would refuse it too, but in a way that looks like a fault of the network.
    if (!/[^\t\x20-\x7e\x80-\xff]/.test(secret.trim())) return { headers: { [header]: scheme + secret } };
    throw new ConfigError(
      `The key for ${name} holds a line break, or another character that no key has. Copy it again.`,
    );
  };
  if ("token" in auth) return inHeader("authorization", "Bearer ", auth.token);
  if ("header" in auth) return inHeader(auth.header, "", auth.key);
  if ("username" in auth)
    return inHeader(
      "authorization",
      "Basic ",
      Buffer.from(`${auth.username}:${auth.password}`).toString("base64"),
    );
  addSecret(auth.key);
  // A query escapes other characters than a path does.
  addSecret(String(new URLSearchParams([["", auth.key]])).slice("=".length));
  return { query: { [auth.query]: auth.key } };
}

async function refresh(
  oauth: OAuth2Refresh,
  { name, origin, policy, addSecret }: Service,
): Promise<AccessToken> {
  const given = new URL(oauth.tokenUrl, origin);
  const url = new URL(given.pathname, serviceOrigin(given.origin));
  const form = {
    grant_type: "refresh_token",
    client_id: oauth.clientId,
    client_secret: oauth.clientSecret,
    refresh_token: oauth.refreshToken,
  };
  const { body } = await policy.send({ label: "the token refresh", lane: "token" }, async (signal) => {
    const response = await exchange({ url, method: "POST", body: bodyOf({ form }), credentials: {}, signal });
    return readAnswer(response, TokenAnswer).catch((error: unknown) => {
      if (statusOf(error) !== 400 && statusOf(error) !== 401) throw error;
      throw new ConfigError(
        `${name} refused the refresh token. Check the client id and secret, or authorise again for a new token.`,
      );
    });
  });
  addSecret(body.access_token);
  if (body.refresh_token && body.refresh_token !== oauth.refreshToken) {
    oauth.refreshToken = body.refresh_token;
    addSecret(body.refresh_token);
    oauth.onRotate?.(body.refresh_token);
  }
  const lifetime = Number(body.expires_in) * 1000;
  return { value: body.access_token, expiresAt: lifetime > 0 ? Date.now() + lifetime : undefined };
}
