// Preloaded into the login, so that it agrees a key with the test server as it would with Telegram.
import { createRequire } from "node:module";

interface Centre {
  fingerprint: string;
  modulus: string;
  exponent: number;
}

const fromConnector = createRequire(new URL("../../connectors/source-telegram/", import.meta.url));
const { _serverKeys } = fromConnector("teleproto/crypto/RSA.js");
const { returnBigInt } = fromConnector("teleproto/Helpers.js");
const { StringSession } = fromConnector("teleproto/sessions/index.js");

const centres: Centre[] = JSON.parse(process.env.TELEGRAM_TEST_CENTRES ?? "[]");
for (const { fingerprint, modulus, exponent } of centres)
  _serverKeys.set(fingerprint, { n: returnBigInt(modulus), e: exponent });

// The starting session then gives its address, and no key.
StringSession.prototype.load = async (): Promise<void> => {};
