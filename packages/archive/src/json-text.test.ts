import { expect, test } from "vitest";
import { jsonText, memberAt, membersOf } from "./json-text.ts";

test("an object is taken apart and put together as JSON would, and keeps every digit", () => {
  const text = '{"a\\"é":{"b":[1,{"c":"}"}],"n":12345678901234567890},"__proto__":null}';
  expect(String(memberAt(Buffer.from(text), 'a"é', "n"))).toBe("12345678901234567890");
  expect(String(jsonText(Object.fromEntries(membersOf(Buffer.from(text)))))).toBe(text);
  const plain = { gone: undefined, list: [undefined, "\n", {}, []], number: 1.5 };
  expect(String(jsonText(plain))).toBe(JSON.stringify(plain));
});

test.each(["", "[]", '{"a":1', '{"a":1}x', '{"a":tru}', '{\n"a":1}'])("%j has no members", (text) => {
  expect(membersOf(Buffer.from(text))).toBeUndefined();
});
