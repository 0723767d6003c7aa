// Google's sign-in: the consent redirect, and the token endpoint with its three grants.
import { createHash, generateKeyPairSync, type KeyObject, randomBytes, verify } from "node:crypto";
import type { StandInAnswer } from "../server.ts";
import { tokenError } from "./errors.ts";

export interface Grant {
  /** Absent for a service account that acts as itself. */
  user: string | undefined;
  scopes: string[];
  isDelegated?: true;
}

interface Consent extends Grant {
  request: URLSearchParams;
}

const JWT_BEARER = "urn:ietf:params:oauth:grant-type:jwt-bearer";
const TOKEN_AUDIENCE = "https://oauth2.googleapis.com/token";

function secret(prefix: string): string {
  return `${prefix}${randomBytes(18).toString("base64url")}`;
}

function readClaims(encoded: string): Record<string, unknown> {
  try {
    return { ...JSON.parse(Buffer.from(encoded, "base64url").toString()) };
  } catch {
    return {};
  }
}

export class Accounts {
  readonly client = { client_id: "1234-dummy.apps.example.com", client_secret: secret("dummy-secret-") };
  /** The users that exist. The first is the one at the browser. */
  readonly users = new Set<string>();
  /** What the user does on the consent screen: allow all, deny, or untick all but some scopes. */
  consent: "allow" | "deny" | string[] = "allow";
  accessTokenSeconds = 3599;
  /** The token endpoint's answer for users whom a service account may not act for, such as suspended ones. */
  readonly restricted = new Map<string, StandInAnswer>();

  readonly #refreshTokens = new Map<string, Grant>();
  readonly #accessTokens = new Map<string, Grant & { expiresAt: number }>();
  readonly #codes = new Map<string, Consent>();
  readonly #serviceAccounts = new Map<string, { publicKey: KeyObject; delegated: string[] }>();

  issueRefreshToken(user: string, scopes: string[]): string {
    const token = secret("1//dummy-refresh-");
    this.users.add(user);
    this.#refreshTokens.set(token, { user, scopes });
    return token;
  }

  /** Returns the text of a key file. `delegated` are the scopes that an administrator granted it. */
  createServiceAccount(delegated: string[]): string {
    const { publicKey, privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
    const email = `robot-${this.#serviceAccounts.size}@dummy.iam.example.com`;
    this.#serviceAccounts.set(email, { publicKey, delegated });
    return JSON.stringify({
      type: "service_account",
      client_email: email,
      client_id: "100000000000000000001",
      private_key: privateKey.export({ type: "pkcs8", format: "pem" }),
    });
  }

  /** The user keeps their refresh tokens. */
  rename(old: string, address: string): void {
    this.users.delete(old);
    this.users.add(address);
    for (const grant of this.#refreshTokens.values()) if (grant.user === old) grant.user = address;
    this.expireAccessTokens();
  }

  /** Ends every grant, as when the user removes the app or a testing app's seven days are up. */
  revoke(): void {
    this.#refreshTokens.clear();
    this.expireAccessTokens();
  }

  expireAccessTokens(): void {
    this.#accessTokens.clear();
  }

  grantOf(authorization: string | undefined): Grant | undefined {
    const grant = this.#accessTokens.get(authorization?.replace(/^Bearer /, "") ?? "");
    return grant && grant.expiresAt > Date.now() ? grant : undefined;
  }

  /** GET /o/oauth2/v2/auth, for a desktop client: only loopback redirects are allowed. */
  authorize(query: URLSearchParams): StandInAnswer {
    if (query.get("client_id") !== this.client.client_id) {
      return tokenError(401, "invalid_client", "The OAuth client was not found.");
    }
    const redirect = URL.parse(query.get("redirect_uri") ?? "");
    if (redirect?.protocol !== "http:" || !["127.0.0.1", "[::1]", "localhost"].includes(redirect.hostname)) {
      return tokenError(400, "redirect_uri_mismatch", "Bad Request");
    }
    const asked = query.get("scope")?.split(" ").filter(Boolean) ?? [];
    if (query.get("response_type") !== "code" || asked.length === 0) {
      return tokenError(400, "invalid_request", "Required parameter is missing.");
    }
    const { consent } = this;
    if (consent === "deny") {
      redirect.searchParams.set("error", "access_denied");
    } else {
      const code = secret("4/dummy-code-");
      const scopes = asked.filter((scope) => consent === "allow" || consent.includes(scope));
      this.#codes.set(code, { user: [...this.users][0], scopes, request: query });
      redirect.searchParams.set("code", code);
      redirect.searchParams.set("scope", scopes.join(" "));
    }
    const state = query.get("state");
    if (state !== null) redirect.searchParams.set("state", state);
    return { status: 302, headers: { location: redirect.href } };
  }

  /** POST /token */
  token(form: URLSearchParams): StandInAnswer {
    const type = form.get("grant_type");
    if (type === JWT_BEARER) return this.#fromAssertion(form.get("assertion") ?? "");
    if (type !== "refresh_token" && type !== "authorization_code") {
      return tokenError(400, "unsupported_grant_type", `Invalid grant_type: ${type}`);
    }
    if (Object.entries(this.client).some(([name, value]) => form.get(name) !== value)) {
      return tokenError(401, "invalid_client", "Unauthorized");
    }
    if (type === "authorization_code") return this.#fromCode(form);
    const grant = this.#refreshTokens.get(form.get("refresh_token") ?? "");
    return grant
      ? this.#issue(grant)
      : tokenError(400, "invalid_grant", "Token has been expired or revoked.");
  }

  #fromCode(form: URLSearchParams): StandInAnswer {
    const code = form.get("code") ?? "";
    const consent = this.#codes.get(code);
    this.#codes.delete(code);
    if (!consent?.user) return tokenError(400, "invalid_grant", "Malformed auth code.");
    const { request, user, scopes } = consent;
    if (form.get("redirect_uri") !== request.get("redirect_uri")) {
      return tokenError(400, "redirect_uri_mismatch", "Bad Request");
    }
    const verifier = form.get("code_verifier") ?? "";
    const hashed = request.get("code_challenge_method") === "S256";
    const proof = hashed ? createHash("sha256").update(verifier).digest("base64url") : verifier;
    const proven = /^[\w.~-]{43,128}$/.test(verifier) && proof === request.get("code_challenge");
    if (request.has("code_challenge") && !proven) {
      return tokenError(400, "invalid_grant", "Invalid code verifier.");
    }
    const offline = request.get("access_type") === "offline";
    return this.#issue(
      { user, scopes },
      offline ? { refresh_token: this.issueRefreshToken(user, scopes) } : {},
    );
  }

  #fromAssertion(assertion: string): StandInAnswer {
    const [header, payload = "", signature = ""] = assertion.split(".");
    const { iss, sub, aud, exp, scope } = readClaims(payload);
    const account = this.#serviceAccounts.get(String(iss));
    const signed = Buffer.from(`${header}.${payload}`);
    if (!account || !verify("sha256", signed, account.publicKey, Buffer.from(signature, "base64url"))) {
      return tokenError(400, "invalid_grant", "Invalid JWT Signature.");
    }
    if (aud !== TOKEN_AUDIENCE || !(Number(exp) * 1000 > Date.now())) {
      return tokenError(400, "invalid_grant", "Invalid JWT: Check your aud, iat and exp values.");
    }
    const scopes = String(scope).split(" ");
    if (sub === undefined) return this.#issue({ user: undefined, scopes });
    const user = String(sub).toLowerCase();
    if (!this.users.has(user)) return tokenError(400, "invalid_grant", "Invalid email or User ID");
    const restriction = this.restricted.get(user);
    if (restriction) return restriction;
    if (scopes.some((asked) => !account.delegated.includes(asked))) {
      return tokenError(401, "unauthorized_client", "Client not authorized for any of the scopes requested.");
    }
    return this.#issue({ user, scopes, isDelegated: true });
  }

  #issue(grant: Grant, extra: object = {}): StandInAnswer {
    const token = secret("ya29.dummy-");
    this.#accessTokens.set(token, { ...grant, expiresAt: Date.now() + this.accessTokenSeconds * 1000 });
    const scope = grant.scopes.join(" ");
    return {
      json: {
        access_token: token,
        expires_in: this.accessTokenSeconds,
        token_type: "Bearer",
        scope,
        ...extra,
      },
    };
  }
}
