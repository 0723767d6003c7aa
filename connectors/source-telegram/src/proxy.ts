// Reads a proxy's link, in the forms that Telegram's apps and proxy providers hand out.

export type ProxyServer = { host: string; port: number } & (
  | { kind: "socks5"; username: string | undefined; password: string | undefined }
  | ({ kind: "mtproxy" } & MtproxySecret)
);

interface MtproxySecret {
  /** As it was typed. */
  secret: string;
  key: Buffer;
  isPadded: boolean;
  /** Set where the proxy poses as a TLS server of this name. */
  domain: string | undefined;
}

const KEY_BYTES = 16;
const PADDED = 0xdd;
const FAKE_TLS = 0xee;
const SOCKS_PORT = "1080";
const LONGEST_SOCKS_FIELD_BYTES = 255;
const LONGEST_DOMAIN_BYTES = 253;

const APP_LINK = /^(?:tg:\/*|(?:https?:\/\/)?(?:t\.me|telegram\.(?:me|dog))\/)(proxy|socks)\/?\?(.*)$/is;
// The last @ ends the password, so that one which was not percent-encoded still works.
const SOCKS_URL = /^socks(?:5h?)?:\/\/(?:([^:]*)(?::(.*))?@)?(\[[\da-f:.]+\]|[^:/@]+)(?::(\d+))?\/?$/is;
const FORMS =
  "socks5://user:password@host:1080, or a link such as tg://proxy?server=host&port=443&secret=...";

/** A problem finishes "The proxy ...", and repeats nothing of the link, which holds a secret. */
export function parseProxy(link: string): ProxyServer | { problem: string } {
  const [, type, query] = APP_LINK.exec(link.trim()) ?? [];
  if (type && query) {
    // Not URLSearchParams, which would turn the + of a base64 secret into a space.
    const field = (name: string): string | undefined =>
      decoded(new RegExp(`(?:^|&(?:amp;)?)${name}=([^&]*)`, "i").exec(query)?.[1]);
    const details =
      type.toLowerCase() === "socks" ? socks(field("user"), field("pass")) : mtproxy(field("secret") ?? "");
    return located(field("server"), field("port"), details);
  }
  const [, username, password, host, port = SOCKS_PORT] = SOCKS_URL.exec(link.trim()) ?? [];
  if (!host) return { problem: `is neither a SOCKS5 proxy nor an MTProxy. Write it as ${FORMS}` };
  return located(host, port, socks(decoded(username), decoded(password)));
}

/** What must not reach output, besides the link as a whole. */
export function secretsOf(proxy: ProxyServer | undefined): (string | undefined)[] {
  return proxy?.kind === "mtproxy" ? [proxy.secret, proxy.key.toString("hex")] : [proxy?.password];
}

/** For the end of a message about a failed connection. */
export function through(proxy: ProxyServer | undefined): string {
  return proxy ? `, through the proxy ${proxy.host}:${proxy.port}` : "";
}

type Details =
  | Omit<Extract<ProxyServer, { kind: "socks5" }>, "host" | "port">
  | Omit<Extract<ProxyServer, { kind: "mtproxy" }>, "host" | "port">
  | { problem: string };

function located(typedHost = "", typedPort = "", details: Details): ReturnType<typeof parseProxy> {
  const host = typedHost.replace(/^\[(.*)\]$/, "$1");
  const port = /^\d+$/.test(typedPort) ? Number(typedPort) : 0;
  if (!/^[\p{L}\d._:-]+$/u.test(host)) return { problem: `names no server. Write it as ${FORMS}` };
  if (port < 1 || port > 65_535) return { problem: "needs a port from 1 to 65535" };
  return "problem" in details ? details : { ...details, host, port };
}

function socks(username: string | undefined, password: string | undefined): Details {
  if ([username, password].some((text = "") => Buffer.byteLength(text) > LONGEST_SOCKS_FIELD_BYTES))
    return { problem: `has a user name or password of over ${LONGEST_SOCKS_FIELD_BYTES} bytes` };
  return { kind: "socks5", username: username || undefined, password: password || undefined };
}

function mtproxy(secret: string): Details {
  const encoding = /^[\da-f]+$/i.test(secret) ? "hex" : "base64";
  const bytes = Buffer.from(secret, encoding);
  const isCut = encoding === "hex" && secret.length % 2 === 1;
  const domain = bytes.subarray(1 + KEY_BYTES);
  const isPlain = bytes.length === KEY_BYTES;
  const isFakeTls = bytes[0] === FAKE_TLS && domain.length > 0 && domain.length <= LONGEST_DOMAIN_BYTES;
  if (isCut || !(isPlain || isFakeTls || (bytes[0] === PADDED && bytes.length === 1 + KEY_BYTES))) {
    return {
      problem:
        "has no whole secret. That is 32 hex digits, with dd before them, or with ee before and a domain after them. Copy the link again",
    };
  }
  const key = isPlain ? bytes : bytes.subarray(1, 1 + KEY_BYTES);
  return { kind: "mtproxy", secret, key, isPadded: !isPlain, domain: isFakeTls ? `${domain}` : undefined };
}

function decoded(text: string | undefined): string | undefined {
  try {
    return text && decodeURIComponent(text);
  } catch {
    // A lone % is then a part of the text.
    return text;
  }
}
