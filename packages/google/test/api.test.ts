import { inspect } from "node:util";
import { ConfigError, Refusal, RequestPolicy, SystemError, TransientError } from "@gapless/core";
import { apiError, googleErrors, googleScope, serveGoogle } from "@gapless/testkit/google";
import { gmail } from "googleapis/build/src/apis/gmail/index.js";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import * as z from "zod";
import { GoogleApi, serviceAccount, toCredentials } from "../src/index.ts";

const scope = googleScope("gmail.readonly");
const isApiCall = (request) => request.path !== "/token";

async function setUp({ granted = [scope], users, patienceMs, quota } = {}) {
  const profile = { path: /profile$/, scope, answer: ({ user }) => ({ json: { emailAddress: user } }) };
  const google = await serveGoogle("Gmail API", [profile]);
  onTestFinished(google.server.close);
  vi.stubEnv("GAPLESS_API_URL", google.server.url);
  const { accounts } = google;
  const refreshToken = accounts.issueRefreshToken("me@example.com", granted);
  const service_account_info = users && accounts.createServiceAccount(granted);
  const credentials = users
    ? toCredentials(serviceAccount.parse({ auth_type: "Service", service_account_info, users }))
    : {
        kind: "user",
        clientId: accounts.client.client_id,
        clientSecret: accounts.client.client_secret,
        refreshToken,
      };
  const secrets = [];
  const api = new GoogleApi(
    { name: "Gmail API", credentials, unitsPerMinute: 6000, concurrency: 5, ...quota },
    {
      requests: (rules) => new RequestPolicy(rules, { patienceMs }),
      addSecret: (secret) => secrets.push(secret),
    },
  );
  const sdk = gmail({ version: "v1", rootUrl: google.server.url });
  const request = (user) => ({
    label: "profile",
    user,
    scope,
    cost: 1,
    answer: z.object({ emailAddress: z.string() }),
    send: (options) => sdk.users.getProfile({ userId: "me" }, options),
  });
  const address = async (user) => (await api.get(request(user))).emailAddress;
  const failure = (user) => address(user).then(expect.unreachable, (error) => error);
  const signIns = () => google.server.requests.filter((sent) => !isApiCall(sent)).length;
  return { ...google, api, credentials, secrets, request, address, failure, signIns };
}

describe("sign-in", () => {
  test("requests share one token, and one renewal when it expires early", async () => {
    const { address, accounts, signIns, secrets } = await setUp();
    await Promise.all([address(), address(), address()]);
    accounts.expireAccessTokens();
    expect(await Promise.all([address(), address(), address()])).toEqual(Array(3).fill("me@example.com"));
    expect(signIns()).toBe(2);
    expect(secrets).toEqual([expect.stringMatching(/^ya29/), expect.stringMatching(/^ya29/)]);
  });

  test("a service account acts for each of its users", async () => {
    const { api, accounts, address } = await setUp({ users: ["Me@example.com, you@example.com"] });
    accounts.users.add("you@example.com");
    expect(await Promise.all(api.users.map(address))).toEqual(["me@example.com", "you@example.com"]);
  });

  test.each([[undefined], [["me@example.com"]]])(
    "faults of the token endpoint are retried (users: %s)",
    async (users) => {
      const { server, address, signIns } = await setUp({ users });
      server.failNext([503, "html", { json: {} }], (request) => !isApiCall(request));
      expect(await address(users?.[0])).toBe("me@example.com");
      expect(signIns()).toBe(4);
    },
  );

  test("a revoked token names the fix, and the error holds no secret", async () => {
    const { accounts, failure, credentials } = await setUp();
    accounts.revoke();
    const error = await failure();
    expect(error).toBeInstanceOf(ConfigError);
    expect(error.message).toMatch(/revoked\. Authorise again.*seven days/);
    const everything = inspect(error, { depth: null, showHidden: true });
    expect(everything).not.toContain(credentials.refreshToken.slice(3));
    expect(everything).not.toContain(credentials.clientSecret);
  });

  test("a wrong client secret names the fields", async () => {
    const { accounts, failure } = await setUp();
    accounts.client.client_secret = "rotated";
    expect((await failure()).message).toMatch(/Copy client_id and client_secret/);
  });

  test("a scope that was not delegated names the Admin console's page", async () => {
    const { failure } = await setUp({ users: ["me@example.com"], granted: [] });
    expect((await failure("me@example.com")).message).toMatch(/gmail\.readonly.*Domain-wide delegation/);
  });

  test("an unknown user is refused alone", async () => {
    const { failure } = await setUp({ users: ["gone@example.com"] });
    const error = await failure("gone@example.com");
    expect(error).toBeInstanceOf(Refusal);
    expect(error.message).toMatch(/gone@example\.com.*credentials\.users/);
  });

  test("a damaged key is a config error", async () => {
    const { credentials, failure } = await setUp({ users: ["me@example.com"] });
    credentials.key.private_key = credentials.key.private_key.slice(0, 200);
    expect((await failure("me@example.com")).message).toMatch(/private key.*damaged/);
  });
});

describe("answers", () => {
  test.each([
    ["a quota 403", googleErrors.quotaExceeded()],
    ["a concurrency 429", googleErrors.tooConcurrent()],
    ["a random failed precondition", googleErrors.failedPrecondition()],
    ["a backend error", googleErrors.backendError()],
    ["a gateway's 404", 404],
    ["a reset", "reset"],
    ["HTML with status 200", "html"],
    ["a cut body", "cut"],
    ["an empty 204", { status: 204 }],
  ])("%s is retried, without a new token", async (_, fault) => {
    const { server, api, request, signIns } = await setUp();
    server.failNext([fault], isApiCall);
    expect(await api.getUnless([404], request())).toEqual({ emailAddress: "me@example.com" });
    expect([server.requests.length, signIns()]).toEqual([3, 1]);
  });

  const newer = (reason) => ({
    status: 403,
    json: { error: { status: "PERMISSION_DENIED", details: [{ reason }] } },
  });
  test.each([
    [googleErrors.apiDisabled("Gmail API"), ConfigError, /Enable it under APIs & Services/],
    [newer("SERVICE_DISABLED"), ConfigError, /Enable it under APIs & Services/],
    [googleErrors.missingScope(), ConfigError, /lacks the scope .*gmail\.readonly/],
    [newer("ACCESS_TOKEN_SCOPE_INSUFFICIENT"), ConfigError, /lacks the scope/],
    [googleErrors.invalidCredentials(), ConfigError, /even a fresh access token/],
    [googleErrors.failedPrecondition("Mail service not enabled"), ConfigError, /Turn the service on/],
    [apiError(403, "domainPolicy", "Disabled"), ConfigError, /trust this app/],
    [googleErrors.dailyLimit(), TransientError, /daily quota/],
    [apiError(400, "unheardOf", "Odd"), SystemError, /refused profile: Odd \(400 unheardOf\)/],
  ])("lasting answer %# is not repeated, and says what to do", async (answer, kind, message) => {
    const { server, failure } = await setUp();
    server.fault = (request) => (isApiCall(request) ? answer : undefined);
    const error = await failure();
    expect(error).toBeInstanceOf(kind);
    expect(error.message).toMatch(message);
    expect(server.requests.filter(isApiCall).length).toBeLessThanOrEqual(2);
  });

  test("users share the project's quota", async () => {
    const users = ["me@example.com", "you@example.com"];
    const quota = { unitsPerMinute: 2, projectUnitsPerMinute: 3 };
    const { accounts, address, failure } = await setUp({ users, quota, patienceMs: 5000 });
    accounts.users.add(users[1]);
    for (const user of [users[0], users[0], users[1]]) expect(await address(user)).toBe(user);
    expect((await failure(users[1])).message).toMatch(/rate limiting/);
  });

  test("a request that the SDK will not make fails at once", async () => {
    const { api, request } = await setUp();
    const send = (options) =>
      gmail({ version: "v1", rootUrl: process.env.GAPLESS_API_URL }).users.getProfile({}, options);
    await expect(api.get({ ...request(), send })).rejects.toThrow(/could not be made: Missing required/);
  });

  test.each([403, 429])("the time named in a %i's message is the wait", async (status) => {
    const { server, failure } = await setUp({ patienceMs: 60_000 });
    const until = Date.now() + 15 * 60_000;
    server.failNext([googleErrors.throttledUntil(new Date(until), status)], isApiCall);
    const error = await failure();
    expect(error).toBeInstanceOf(TransientError);
    // The message rounds up to a whole second.
    expect(Math.abs(Date.parse(/until (\S+Z)/.exec(error.message)[1]) - until)).toBeLessThan(2000);
  });
});
