// The stand-in's consent flow, driven by Google's own client.
import { googleScope, serveGoogle } from "@gapless/testkit/google";
import { auth } from "googleapis/build/src/apis/oauth2/index.js";
import { expect, onTestFinished, test } from "vitest";

async function consent(answer = "allow") {
  const { server, accounts } = await serveGoogle("Test API", []);
  onTestFinished(server.close);
  accounts.users.add("me@example.com");
  accounts.consent = answer;
  const client = new auth.OAuth2({
    clientId: accounts.client.client_id,
    clientSecret: accounts.client.client_secret,
    redirectUri: "http://127.0.0.1:1/done",
    endpoints: { oauth2TokenUrl: `${server.url}/token`, oauth2AuthBaseUrl: `${server.url}/o/oauth2/v2/auth` },
  });
  const { codeVerifier, codeChallenge } = await client.generateCodeVerifierAsync();
  const url = client.generateAuthUrl({
    access_type: "offline",
    scope: googleScope("gmail.readonly"),
    state: "a b&c",
    code_challenge: codeChallenge,
    code_challenge_method: "S256",
  });
  const reply = new URL((await fetch(url, { redirect: "manual" })).headers.get("location")).searchParams;
  return { client, codeVerifier, reply, code: reply.get("code") };
}

test("a code and its verifier give a refresh token, once", async () => {
  const { client, code, codeVerifier, reply } = await consent();
  expect(reply.get("state")).toBe("a b&c");
  const { tokens } = await client.getToken({ code, codeVerifier });
  client.setCredentials({ refresh_token: tokens.refresh_token });
  expect((await client.getAccessToken()).token).toMatch(/^ya29\./);
  await expect(client.getToken({ code, codeVerifier })).rejects.toThrow("invalid_grant");
});

test("a code with another verifier is refused", async () => {
  const { client, code } = await consent();
  await expect(client.getToken({ code, codeVerifier: "x".repeat(43) })).rejects.toThrow("invalid_grant");
});

test("a denial comes back with the state and no code", async () => {
  const { reply } = await consent("deny");
  expect(Object.fromEntries(reply)).toEqual({ error: "access_denied", state: "a b&c" });
});
