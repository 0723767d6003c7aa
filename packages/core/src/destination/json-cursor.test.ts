import * as fc from "fast-check";
import { expect, test } from "vitest";
import { JsonCursor, JsonSyntaxError } from "./json-cursor.ts";
import { wholeLines } from "./lines.ts";

function accepts(check: () => void, refusal: new () => Error): boolean {
  try {
    check();
    return true;
  } catch (error) {
    if (error instanceof refusal) return false;
    throw error;
  }
}

test("the cursor accepts exactly what JSON.parse accepts", async () => {
  const damage = fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom("", ...'"\\,:{}[]0-+.eEu \t\r\0xn'));
  const property = fc.property(
    fc.json({ stringUnit: "binary", maxDepth: 3 }),
    damage,
    (json, [at, cut, inserted]) => {
      const place = at % (json.length + 1);
      const bytes = Buffer.from(json.slice(0, place) + inserted + json.slice(place + cut));
      const expected = accepts(() => JSON.parse(bytes.toString()), SyntaxError);
      const cursor = new JsonCursor();
      cursor.moveTo(bytes, 0);
      const walked = accepts(() => cursor.skipValue(), JsonSyntaxError);
      cursor.peek();
      expect(walked && cursor.at === bytes.length).toBe(expected);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 5000 });
});

test("wherever the input is cut, each piece ends at a line's end and nothing changes", async () => {
  const lines = fc.array(fc.string({ unit: "binary" })).map((each) => Buffer.from(each.join("\n")));
  const property = fc.asyncProperty(lines, fc.integer({ min: 1, max: 20 }), async (input, size) => {
    async function* chunks() {
      for (let at = 0; at < input.length; at += size) yield input.subarray(at, at + size);
    }
    const pieces = await Array.fromAsync(wholeLines(chunks()));
    expect(Buffer.concat(pieces).toString()).toBe(input.toString());
    expect(pieces.slice(0, -1).filter((piece) => piece.at(-1) !== 0x0a)).toEqual([]);
  });
  await fc.assert(property, { seed: 1 });
});

test("a short number is the double that parsing gives", async () => {
  const property = fc.property(fc.stringMatching(/^-?[1-9]\d{0,6}(\.\d{1,6})?$/), (text) => {
    const cursor = new JsonCursor();
    cursor.moveTo(Buffer.from(text), 0);
    expect(cursor.readShortNumber()).toBe(Number(text));
  });
  await fc.assert(property, { seed: 1, numRuns: 1000 });
});
