// Takes JSON apart and puts it together as bytes. A state of megabytes would take many times its size as objects.
import { isObject } from "@gapless/core";
import { JsonCursor } from "@gapless/core/destination";

/** The text of each member, without a copy. Undefined for anything but one whole object on one line. */
export function membersOf(text: Buffer | undefined): Map<string, Buffer> | undefined {
  if (!text) return undefined;
  const cursor = new JsonCursor();
  cursor.moveTo(text, 0);
  const members = new Map<string, Buffer>();
  try {
    if (cursor.kind() !== "object") return undefined;
    for (let more = cursor.firstMember(); more; more = cursor.nextMember()) {
      const key = cursor.key();
      cursor.peek();
      const start = cursor.at;
      cursor.skipValue();
      members.set(key, text.subarray(start, cursor.at));
    }
  } catch {
    return undefined;
  }
  cursor.peek();
  return cursor.at === text.length ? members : undefined;
}

export function memberAt(text: Buffer | undefined, ...path: string[]): Buffer | undefined {
  return path.reduce((within, key) => membersOf(within)?.get(key), text);
}

export function isObjectText(text: Buffer | undefined): text is Buffer {
  return text?.toString("latin1", 0, 1) === "{";
}

/** Like `JSON.stringify` for plain data, except that a buffer stands for the JSON that it holds. */
export function jsonText(value: unknown): Buffer {
  return Buffer.concat(
    piecesOf(value).map((piece) => (typeof piece === "string" ? Buffer.from(piece) : piece)),
  );
}

function piecesOf(value: unknown): (string | Buffer)[] {
  const comma = (index: number): string => (index > 0 ? "," : "");
  if (Buffer.isBuffer(value)) return [value];
  if (Array.isArray(value))
    return ["[", ...value.flatMap((item, index) => [comma(index), ...piecesOf(item)]), "]"];
  if (!isObject(value)) return [JSON.stringify(value ?? null)];
  const members = Object.entries(value)
    .filter(([, member]) => member !== undefined)
    .flatMap(([key, member], index) => [`${comma(index)}${JSON.stringify(key)}:`, ...piecesOf(member)]);
  return ["{", ...members, "}"];
}
