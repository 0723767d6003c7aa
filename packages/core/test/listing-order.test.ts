import { expect, test } from "vitest";
import { epochClock, timeline } from "../src/index.ts";
import { attemptStream } from "./harness.ts";
import { type Model, modelOf, ordered, positions } from "./model.ts";

/** Ten items a page, by a token, in the order that `arrange` puts them in. */
function listing(arrange: <T>(newestFirst: T[]) => T[], obeysBounds = true) {
  return timeline({
    ...ordered,
    clock: epochClock(1000),
    async page(model: Model, { id }, request) {
      const bounds = obeysBounds ? request : { ...request, olderThan: undefined, newerThan: undefined };
      const all = arrange(await model.within(id, bounds));
      const next = Number(request.token ?? 0) + 10;
      return {
        items: all.slice(next - 10, next),
        token: next < all.length ? `${next}` : null,
        end: next >= all.length,
      };
    },
  });
}

const wrongOrder = [
  expect.objectContaining({ message: expect.stringMatching(/not newest first.*"page" must/) }),
];

test.for([
  [{}, true],
  [{ max_records_per_sync: 5 }, true],
  [{}, false],
] as const)(
  "a listing that is oldest first is an error, and closes nothing (%j, bounds: %s)",
  async ([settings, obeys]) => {
    const run = await attemptStream(
      listing((items) => items.toReversed(), obeys),
      modelOf(45),
      { settings },
    );
    expect([run.exitCode, run.errors, run.state.partitions[0].ranges ?? []]).toEqual([1, wrongOrder, []]);
  },
);

test("nor does a gap close over it", async () => {
  const model = modelOf(45);
  const first = await attemptStream(
    listing((items) => items),
    model,
    { settings: { max_records_per_sync: 5 } },
  );
  const second = await attemptStream(
    listing((items) => items.toReversed()),
    model,
    { state: first.state },
  );
  expect([second.errors, second.state.partitions[0].ranges]).toEqual([
    wrongOrder,
    first.state.partitions[0].ranges,
  ]);
});

test("pages that come newest first may each be in any order", async () => {
  const eachReversed = <T>(items: T[]) =>
    [0, 10, 20, 30, 40].flatMap((at) => items.slice(at, at + 10).reverse());
  const model = modelOf(45);
  const run = await attemptStream(listing(eachReversed), model);
  expect([run.errors, model.requests.length]).toEqual([[], 5]);
  expect(positions(run)).toEqual(Array.from({ length: 45 }, (_, index) => 45 - index));
});
