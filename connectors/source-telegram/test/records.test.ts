import { expect, test } from "vitest";
import { messageRecord } from "../src/records/message.ts";

test("a message whose markdown cannot be made keeps its other fields, with a warning", () => {
  const warnings: string[] = [];
  const Rich = {
    toPlainText: () => "Hello",
    toMarkdown() {
      throw new Error("unknown block");
    },
  };
  const chat = { id: "7", name: "Helper", peer: { space: "user", id: "7" } };
  const message = {
    className: "Message",
    id: 3,
    date: 1_700_000_000,
    message: "",
    richMessage: { blocks: [] },
  };
  const record = messageRecord(
    { message, entities: new Map() },
    { chat, myId: "1", Rich, warn: (text) => warnings.push(text) },
  );
  expect(record).toMatchObject({ id: 3, text: "Hello", markdown: undefined });
  expect(warnings).toEqual([expect.stringMatching(/Message 3 in Helper lacks its markdown.*unknown block/)]);
});
