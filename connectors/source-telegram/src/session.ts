import { isIP } from "node:net";

/** What a session string holds: where the account lives, and the key that is signed in there. */
export interface Session {
  dcId: number;
  address: string;
  port: number;
  key: Buffer;
}

const KEY_BYTES = 256;

/** GramJS in a browser saves the name of a WebSocket gateway in place of an address. */
export function isWebGateway(address: string): boolean {
  return /^[a-z\d-]+\.web\.telegram\.org$/.test(address);
}

/**
 * Reads the strings of GramJS, teleproto and Telethon. The SDK's own reader takes any text, and
 * would dial whatever a damaged one happens to spell.
 */
export function parseSession(text: string): Session | undefined {
  const encoded = /^1([\w+/-]+)={0,2}$/.exec(text.replace(/\s/g, ""))?.[1];
  const bytes = Buffer.from(encoded ?? "", "base64");
  const portAt = bytes.length - KEY_BYTES - 2;
  if (portAt < 5) return undefined;
  const dcId = bytes.readUInt8(0);
  const address = addressIn(bytes.subarray(1, portAt));
  const port = bytes.readUInt16BE(portAt);
  return address && dcId > 0 && port > 0
    ? { dcId, address, port, key: bytes.subarray(-KEY_BYTES) }
    : undefined;
}

function addressIn(bytes: Buffer): string | undefined {
  // No address starts with 0, but the length before an address in text does.
  if (bytes.length === 4) return bytes[0] === 0 ? undefined : bytes.join(".");
  if (bytes.readUInt16BE(0) === bytes.length - 2) {
    const text = bytes.toString("latin1", 2);
    return isIP(text) || isWebGateway(text) ? text : undefined;
  }
  // A length that does not fit marks text that was cut short, and no routed IPv6 address starts with such bytes.
  const isPacked = bytes.length === 16 && (bytes[0] !== 0 || bytes[1] === 0);
  return isPacked ? bytes.toString("hex").match(/.{4}/g)?.join(":") : undefined;
}
