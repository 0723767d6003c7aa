// Bytes of a text part to a string.

const ESCAPE = 0x1b;

/** Names that mail programs write and the WHATWG Encoding Standard lacks. */
const ALIASES: Record<string, string> = {
  cp932: "shift_jis",
  cp936: "gbk",
  cp949: "euc-kr",
  cp950: "big5",
  "iso-2022-jp-2": "iso-2022-jp",
  "latin-1": "latin1",
};

function decode(bytes: Uint8Array, charset: string, fatal: boolean): string | undefined {
  try {
    return new TextDecoder(charset, { fatal }).decode(bytes);
  } catch {
    // The charset is unknown, or the bytes are not valid in it.
    return undefined;
  }
}

/** These charsets pass for valid UTF-8, so only their tell-tale bytes show that no conversion took place. */
function looksUnconverted(bytes: Uint8Array, charset: string): boolean {
  if (charset === "iso-2022-jp") return bytes.includes(ESCAPE);
  return charset.startsWith("utf-16") && bytes.includes(0);
}

/**
 * Gmail converts most text to UTF-8 while the part's header still names the old charset,
 * so valid UTF-8 outranks the header.
 */
export function decodeText(bytes: Buffer, contentType: string): string {
  const named = /charset\s*=\s*["']?([^\s"';]+)/i.exec(contentType)?.[1]?.toLowerCase() ?? "";
  const charset = Object.hasOwn(ALIASES, named) ? (ALIASES[named] ?? named) : named;
  const asUtf8 = looksUnconverted(bytes, charset) ? undefined : decode(bytes, "utf-8", true);
  // Windows-1252 gives every byte a meaning, and is what mail without a usable label mostly is.
  return asUtf8 ?? decode(bytes, charset, false) ?? new TextDecoder("windows-1252").decode(bytes);
}
