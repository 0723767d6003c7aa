// Objects that the client's layer, 229, has no constructors for.
import { Api } from "teleproto";
import { gzipped, words } from "./wire.ts";

const OLDER_MESSAGE = 0x96fdbbe9;
const NEWER_UPDATE = 0x7e57da7a;

const update = words(Api.UpdateShort.CONSTRUCTOR_ID, NEWER_UPDATE, 1, 1_700_000_000);
export const UNDECODABLE_UPDATES = [update, gzipped(update)];

/** Gives the first message of an answer the constructor id that it had in an older layer. */
export function inOlderLayer(answer) {
  const bytes: Buffer = answer.getBytes();
  const at = bytes.indexOf(words(Api.Message.CONSTRUCTOR_ID));
  if (at >= 0) bytes.writeUInt32LE(OLDER_MESSAGE, at);
  return { getBytes: () => bytes };
}
