import { JsonCursor } from "@gapless/core/destination";
import type { Clearing } from "@gapless/core/erasing";

/** Clears values in JSON text. All others keep their spelling, so no long number is rounded. */
export function clearedJson(json: string, clearing: Clearing): string {
  const cursor = new JsonCursor();
  cursor.moveTo(Buffer.from(json), 0);
  return valueAt(cursor, clearing);
}

function valueAt(cursor: JsonCursor, clearing: Clearing | undefined): string {
  const kind = cursor.kind();
  if (!clearing || (kind !== "object" && kind !== "array")) return cursor.readText();
  const staying: string[] = [];
  const pass = (key: string, before: string): void => {
    const inside = clearing.get(key);
    if (inside === true) cursor.skipValue();
    else staying.push(before + valueAt(cursor, inside));
  };
  if (kind === "array") {
    for (let more = cursor.firstItem(), index = 0; more; more = cursor.nextItem()) pass(String(index++), "");
    return `[${staying.join(",")}]`;
  }
  for (let more = cursor.firstMember(); more; more = cursor.nextMember())
    pass(cursor.key(), `${cursor.bytes.toString("utf8", cursor.keyStart, cursor.keyEnd)}:`);
  return `{${staying.join(",")}}`;
}
