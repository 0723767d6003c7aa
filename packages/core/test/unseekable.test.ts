// Listings that cannot start at a position: they leave bookmarks, and may skip a span.
import { expect, test } from "vitest";
import { epochClock, type Page, type PageRequest, timeline } from "../src/index.ts";
import { runStream } from "./harness.ts";
import { type Item, type Model, modelOf, ordered, positions } from "./model.ts";

const streamOf = (page: (all: Item[], request: PageRequest) => Page<Item>) =>
  timeline({
    ...ordered,
    clock: epochClock(1000),
    page: (model: Model, _partition, request) =>
      model.send({ label: "page" }, () => page(model.items.toReversed(), request)),
  });

test("a gap is picked up at the bookmark of its last page, which is dropped once the gap is closed", async () => {
  const bookmarks: unknown[] = [];
  const stream = streamOf((all, { token, bookmark }) => {
    if (token === undefined) bookmarks.push(bookmark);
    const from = Number(token ?? bookmark?.replace("page at ", "") ?? 0);
    const end = from + 4 >= all.length;
    const items = all.slice(from, from + 4);
    return {
      items,
      end,
      token: end ? undefined : `${from + 4}`,
      bookmark: from > 0 ? `page at ${from}` : undefined,
    };
  });
  const model = modelOf(20);
  const first = await runStream(stream, model, { settings: { max_records_per_sync: 10 } });
  model.requests = [];
  const second = await runStream(stream, model, { state: first.state });
  expect(positions(second)).toEqual([10, 9, 8, 7, 6, 5, 4, 3, 2, 1]);
  // Both heads start from the top.
  expect(bookmarks).toEqual([undefined, undefined, "page at 8"]);
  expect(model.requests).toHaveLength(4);
  expect(JSON.stringify(second.state)).not.toContain("page at");
});

test("a span that a page leaves open is warned of, and is read once it can be", async () => {
  let isSkipping = true;
  const stream = streamOf((all, { olderThan = 99n, newerThan = 0n }) => {
    const within = all.filter(({ position }) => position < olderThan && position > newerThan);
    if (!isSkipping || within[0]?.position !== 8)
      return { items: within.slice(0, 4), end: within.length <= 4 };
    const items = within.filter(({ position }) => position < 5);
    return { items, end: true, leftOpen: { downTo: 5n, warning: "8 to 5 are out of reach" } };
  });
  const model = modelOf(12);
  const first = await runStream(stream, model);
  const second = await runStream(stream, model, { state: first.state });
  isSkipping = false;
  const third = await runStream(stream, model, { state: second.state });
  expect([first, second, third].map((run) => [positions(run), run.warnings])).toEqual([
    [[12, 11, 10, 9, 4, 3, 2, 1], ["8 to 5 are out of reach"]],
    [[], ["8 to 5 are out of reach"]],
    [[8, 7, 6, 5], []],
  ]);
  const spans = (run: typeof first) =>
    run.state.partitions[0].ranges.map((range: string[]) => range.slice(0, 2).join());
  expect([spans(first), spans(third)]).toEqual([["12,9", "4,beginning"], ["12,beginning"]]);
});
