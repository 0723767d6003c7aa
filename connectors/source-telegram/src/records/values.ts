// Telegram's values, as records hold them.
import { isObject, type JsonObject } from "@gapless/core";
import type { Api } from "teleproto";
import { marked, markedId } from "../peers.ts";

export function timestamp(seconds: number | null | undefined): string | undefined {
  return seconds ? new Date(seconds * 1000).toISOString().replace(".000", "") : undefined;
}

function snakeCase(name: string): string {
  return name.replace(/(?<=[a-z\d])[A-Z]/g, "_$&").toLowerCase();
}

/** `text_url` for a `MessageEntityTextUrl`, given the family `MessageEntity`. */
export function kindOf({ className }: { className: string }, family: string): string {
  return snakeCase(className.replace(family, ""));
}

// Flags, keys that work for this account alone, and the bytes of previews.
const FOR_CLIENTS = /^(flags\d*|fileReference|bytes|strippedThumb|waveform|secret)$|accessHash/i;
// Elsewhere, false only means that a flag is not set. Here it says that a topic was reopened, for example.
const STATES_FALSE = /^MessageAction(TopicEdit|NoForwards)/;

/** The fields of an object that is too rare to have columns, without what only a client could use. */
export function detailsOf(object: object): JsonObject {
  const fields = "originalArgs" in object && isObject(object.originalArgs) ? object.originalArgs : {};
  const keepsFalse = "className" in object && STATES_FALSE.test(String(object.className));
  return Object.fromEntries(
    Object.entries(fields)
      .filter(([name, value]) => !FOR_CLIENTS.test(name) && (value !== false || keepsFalse))
      .map(([name, value]) => [snakeCase(name), plain(value, name)])
      .filter(([, value]) => value !== undefined),
  );
}

function plain(value: unknown, name: string): unknown {
  if (value === null) return undefined;
  if (Buffer.isBuffer(value)) return value.toString("base64");
  if (typeof value !== "object") return value;
  if (Array.isArray(value)) return value.map((item) => plain(item, name));
  if (!("className" in value)) {
    // The only other objects are 64-bit integers.
    if (/channel(s|Id)$/i.test(name)) return marked("channel", value);
    return /chatId$/i.test(name) ? marked("chat", value) : String(value);
  }
  const className = String(value.className);
  if (/^Peer(User|Chat|Channel)$/.test(className)) return markedId(value as Api.TypePeer);
  return { _: snakeCase(className), ...detailsOf(value) };
}
