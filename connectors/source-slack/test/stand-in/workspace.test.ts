import { expect, test } from "vitest";
import { Conversation } from "./workspace.ts";

const AT = Date.UTC(2026, 0, 1);

test("a reply has its own ts in the millisecond of a message that was added long before it", () => {
  const channel = new Conversation("C1", "notes");
  const [parent] = [0, 1, 2].map((later) => channel.post("A note", AT + later));
  channel.reply(parent, "A reply", AT + 1);
  expect(channel.everything().map(({ ts }) => ts)).toEqual([
    "1767225600.000000",
    "1767225600.001000",
    "1767225600.002000",
    "1767225600.001001",
  ]);
});

test("more messages than a millisecond has room for each have their own ts", () => {
  const channel = new Conversation("C1", "busy");
  const posted = Array.from({ length: 3000 }, (_, at) => channel.post("A rush", at < 2500 ? AT : AT + 1));
  expect(new Set(posted.map(({ ts }) => ts)).size).toBe(3000);
});
