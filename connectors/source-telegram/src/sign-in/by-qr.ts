// Signs in with a QR code, which a Telegram app that is signed in already scans.
import { setTimeout } from "node:timers/promises";
import { ConfigError } from "@gapless/core";
import { rpcErrorOf } from "../errors.ts";
import { Api } from "../sdk.ts";
import { call, type Dialogue, inTime } from "./dialogue.ts";

const PATIENCE_MINUTES = 10;
// A token lasts some 30 seconds. Its expiry is by Telegram's clock, so only a plausible one is believed.
const SHORTEST_LIFE_MS = 1000;
const LONGEST_LIFE_MS = 30_000;

export async function signInByQr(dialogue: Dialogue): Promise<Api.auth.TypeAuthorization> {
  const giveUpAt = performance.now() + PATIENCE_MINUTES * 60_000;
  let scanned = new AbortController();
  // The SDK's own events start only once a session is signed in.
  dialogue.client.updateManager.onUpdates = (pushed) => {
    const updates = "updates" in pushed ? pushed.updates : ["update" in pushed ? pushed.update : pushed];
    if (updates.some(({ className }) => className === "UpdateLoginToken")) scanned.abort();
  };

  for (let shown: string | undefined; performance.now() < giveUpAt; ) {
    scanned = new AbortController();
    // Any renewal can find the code scanned, since the notice of it may have been lost.
    const token = await nextToken(dialogue);
    if (token?.className === "auth.LoginTokenSuccess") return token.authorization;
    const link = token && `tg://login?token=${token.token.toString("base64url")}`;
    if (link && link !== shown) dialogue.person.show(link);
    shown = link;
    const lifeMs = token ? token.expires * 1000 - Date.now() : 0;
    const waitMs = Math.min(Math.max(lifeMs, SHORTEST_LIFE_MS), LONGEST_LIFE_MS);
    await setTimeout(waitMs, undefined, { signal: scanned.signal }).catch(() => {});
  }
  throw new ConfigError(`The QR code was not scanned within ${PATIENCE_MINUTES} minutes. Log in again.`);
}

/** Undefined where the scanned token expired on the way to the account's data centre. */
async function nextToken(
  dialogue: Dialogue,
): Promise<Exclude<Api.auth.TypeLoginToken, Api.auth.LoginTokenMigrateTo> | undefined> {
  const { app, client } = dialogue;
  try {
    const request = new Api.auth.ExportLoginToken({
      apiId: app.api_id,
      apiHash: app.api_hash,
      exceptIds: [],
    });
    let token = await call(dialogue, request);
    if (token.className === "auth.LoginTokenMigrateTo") {
      await inTime(client._switchDC(token.dcId));
      token = await call(dialogue, new Api.auth.ImportLoginToken({ token: token.token }));
    }
    return token.className === "auth.LoginTokenMigrateTo" ? undefined : token;
  } catch (error) {
    if (rpcErrorOf(error)?.name === "AUTH_TOKEN_EXPIRED") return undefined;
    throw error;
  }
}
