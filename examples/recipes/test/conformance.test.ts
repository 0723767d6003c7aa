import { join } from "node:path";
import { conformance } from "@gapless/testkit/conformance";
import { commentsOf, startService } from "./stand-in/index.ts";

const simple = {
  partition: "there is only one",
  item: "none costs a request",
  parent: "no list has parents",
} as const;

/** The rows are there, a month old, before the first sync. Then all are edited within a second or two. */
const editing = (name) => ({
  ...simple,
  changes({ account }, count) {
    const month = 30 * 86_400_000;
    const rows = Array.from({ length: count }, (_, index) =>
      account[name].add("Old", Date.now() - month + index * 1000),
    );
    return (mark) => rows.map((row) => account[name].edit(row, mark));
  },
});

/** No more than the cap can share a second, so these turn up late, over the last hour. */
const addingLate = {
  ...simple,
  changes:
    ({ account }, count) =>
    (mark) =>
      Array.from({ length: count }, (_, index) => account.contacts.add(mark, Date.now() - index * 1000)),
};

const commenting = {
  ...simple,
  item: () => ({ id: "t000007" }),
  changes({ account }, count) {
    const tickets = account.tickets.rows.slice(0, 20);
    return (mark) => {
      for (const ticket of tickets) {
        account.comments.set(ticket.id, Array(count / tickets.length).fill(mark));
        account.tickets.edit(ticket, ticket.text);
      }
    };
  },
};

conformance({
  connector: join(import.meta.dirname, ".."),
  start: startService,
  refusedConfig: () => ({ api_key: "a-wrong-key" }),
  alsoBatched: [
    { batched: "orders", trials: editing("orders") },
    { batched: "contacts", trials: addingLate },
    { batched: "articles", together: 3, trials: editing("articles") },
    { batched: "charges", together: 3, trials: editing("charges") },
    { batched: "comments", together: 2, trials: commenting },
  ],
  meanwhile({ account }, random, { path }) {
    const name = path.split("/")[2];
    if (name !== "tickets") return account[name]?.change(random);
    if (path.endsWith("/comments") && random.below(4) > 0) return;
    const ticket = random.pick([random.pick(account.tickets.rows), account.tickets.add("Added")]);
    account.comments.set(ticket.id, [...commentsOf(account, ticket.id), `Comment ${account.tickets.writes}`]);
    account.tickets.edit(ticket, ticket.text);
  },
});
