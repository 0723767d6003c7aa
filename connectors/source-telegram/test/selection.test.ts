import { expect, test } from "vitest";
import { chatOf } from "../src/dialogs.ts";
import { chatFinder, describeUnmatched, usernameIn } from "../src/selection.ts";

const channel = (id: number, title: string, username?: string) =>
  chatOf({ className: "Channel", id, title, username });
const news = channel(1234, "News", "daily_news");
const partner = chatOf({ className: "User", id: 77, firstName: "Partner", phone: "447700900123" });

test.for([
  ["https://telegram.dog/Daily_News/15?single", news],
  ["daily_news.t.me", news],
  ["tg://resolve?domain=daily_news&post=3", news],
  ["https://web.telegram.org/k/#@daily_news", news],
  ["https://web.telegram.org/k/#-1234", news],
  ["https://web.telegram.org/a/#-1000000001234", news],
  ["tg://privatepost?channel=1234&post=3", news],
  ["#news", news],
  ["t.me/+447700900123", partner],
  ["+44 (7700) 900-123", partner],
  ["tg://user?id=77", partner],
])("a chat is found as %s", ([typed, chat]) => {
  expect(chatFinder([news, partner])(typed)).toEqual([chat]);
});

test("an invitation or a channel's number spends no look-up", () => {
  expect(["t.me/joinchat/AbC", "t.me/+AbC", "t.me/c/1234/5"].filter(usernameIn)).toEqual([]);
});

test("a name in another script gets no suggestion that is nothing like it", () => {
  expect(describeUnmatched(["Семья", "Чат 1"], [channel(1, "Работа"), channel(2, "1")])).not.toContain(
    "Did you mean",
  );
});

test("thousands of names read each chat a few times, and make one message", () => {
  let reads = 0;
  const chats = Array.from({ length: 5000 }, (_, index) => ({
    ...channel(index + 1, ""),
    get name() {
      reads++;
      return `Chat ${index}`;
    },
  }));
  const find = chatFinder(chats);
  const unmatched = Array.from({ length: 2500 }, (_, index) => `Chat ${index * 4}`).filter(
    (name) => find(name).length === 0,
  );
  expect(describeUnmatched(unmatched, chats)).toContain("(1250 in all)");
  expect(reads).toBe(10_000);
});
