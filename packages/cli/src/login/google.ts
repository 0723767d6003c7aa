// Google's sign-in for a desktop client: a loopback redirect, with PKCE and a state check.
import { spawn } from "node:child_process";
import { createHash, randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { createInterface } from "node:readline";
import {
  ConfigError,
  messageOf,
  proxyRefusal,
  serviceOrigin,
  TransientError,
  useProxy,
  withProxy,
} from "@gapless/core";
import * as z from "zod";
import { printable, tell } from "../terminal.ts";

export interface GoogleClient {
  client_id: string;
  client_secret: string;
}

const TOKEN_TIMEOUT_MS = 30_000;

const Tokens = z.object({
  refresh_token: z.string().optional(),
  scope: z.string().default(""),
  error: z.string().optional(),
});

/** Resolves to a refresh token. The first scope must be granted; the user may untick the others. */
export async function signInToGoogle(
  client: GoogleClient,
  scopes: string[],
  opensBrowser: boolean,
): Promise<string> {
  // A wrong setting is better found before the user has signed in.
  useProxy();
  const [verifier, state] = [randomBytes(48).toString("base64url"), randomBytes(24).toString("base64url")];
  const { promise: redirected, resolve } = Promise.withResolvers<URLSearchParams>();
  // Any page in the browser can call this port, so a wrong state is turned away without ending the wait.
  const accept = (address: string): boolean => {
    const query = URL.parse(address, "http://127.0.0.1")?.searchParams;
    if (query?.get("state") === state) resolve(query);
    return query?.get("state") === state;
  };
  const server = createServer((request, response) => {
    const isOwn = accept(request.url ?? "");
    response.writeHead(isOwn ? 200 : 400, { "content-type": "text/plain", connection: "close" });
    response.end(
      isOwn
        ? "Gapless has Google's answer. You can close this tab."
        : "This is not the sign-in that Gapless began.",
    );
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const redirect_uri = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const query = new URLSearchParams({
    client_id: client.client_id,
    redirect_uri,
    response_type: "code",
    scope: scopes.join(" "),
    access_type: "offline",
    prompt: "consent",
    code_challenge: createHash("sha256").update(verifier).digest("base64url"),
    code_challenge_method: "S256",
    state,
  });
  const address = `${serviceOrigin("https://accounts.google.com")}/o/oauth2/v2/auth?${query}`;

  tell(`\nOpen this address in a browser, and allow access:\n\n${address}\n`);
  tell(
    "If that browser is on another machine, its last page will not load.\nCopy that page's address and paste it here.",
  );
  if (opensBrowser) openBrowser(address);
  const pasted = createInterface({ input: process.stdin }).on("line", (line) => {
    if (line.trim() && !accept(line.trim()))
      tell("That is not the address of this sign-in. Paste all of it.");
  });
  const answer = await redirected;
  pasted.close();
  server.close();

  const code = answer.get("code");
  if (!code)
    throw new ConfigError(
      `Google did not grant access (${printable(answer.get("error") ?? "no code")}). Sign in again and choose Allow.`,
    );
  const tokens = await exchange({ ...client, code, code_verifier: verifier, redirect_uri });
  if (!tokens.refresh_token) {
    throw new ConfigError(
      `Google gave no refresh token (${tokens.error ?? "none in its answer"}). Check the client ID and secret, and that the client's type is "Desktop app".`,
    );
  }
  const [needed = ""] = scopes;
  if (!tokens.scope.split(" ").includes(needed)) {
    throw new ConfigError(
      `Access to ${needed.split("/").at(-1)} was not granted. Sign in again and leave its box ticked.`,
    );
  }
  return tokens.refresh_token;
}

async function exchange(form: Record<string, string>): Promise<z.output<typeof Tokens>> {
  try {
    const response = await fetch(`${serviceOrigin("https://oauth2.googleapis.com")}/token`, {
      method: "POST",
      body: new URLSearchParams({ ...form, grant_type: "authorization_code" }),
      signal: AbortSignal.timeout(TOKEN_TIMEOUT_MS),
    });
    return Tokens.parse(await response.json());
  } catch (error) {
    const ofProxy = proxyRefusal(error);
    if (ofProxy instanceof ConfigError) throw ofProxy;
    throw new TransientError(
      `Google's token service failed${withProxy(useProxy())} (${messageOf(ofProxy ?? error).slice(0, 80)}). Sign in again.`,
    );
  }
}

function openBrowser(address: string): void {
  const openers: Partial<Record<string, string[]>> = {
    darwin: ["open"],
    win32: ["rundll32", "url.dll,FileProtocolHandler"],
  };
  const [program = "xdg-open", ...args] = openers[process.platform] ?? [];
  // The address is on the screen, so a machine without a browser loses nothing.
  spawn(program, [...args, address], { stdio: "ignore", detached: true })
    .on("error", () => {})
    .unref();
}
