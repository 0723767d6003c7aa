import { expect, test } from "vitest";
import { seeded } from "../../../testkit/src/random.ts";
import { byLink, byOffset, byPageNumber, listAll, RequestFailed } from "../../src/index.ts";

const SIZE = 100;

/** `meanwhile` may change the rows before each request. */
function listings(rows: number[], meanwhile = (_request: number) => {}) {
  const counted = { requests: 0 };
  const fetch = async (start: number, size: number) => {
    meanwhile(++counted.requests);
    return { records: rows.slice(start, start + size), more: start + size < rows.length };
  };
  const numbered = async (link = "0") => {
    const { records, more } = await fetch(Number(link) * SIZE, SIZE);
    return { records, next: more ? String(Number(link) + 1) : undefined };
  };
  const pages = {
    offsets: (token, size) => byOffset(token, (offset) => fetch(offset, size.current)),
    numbers: (token, size) =>
      byPageNumber(token, size, (page, perPage) =>
        fetch((page.current - 1) * perPage.current, perPage.current),
      ),
    links: (token) => byLink(token, numbered),
    /** What the helpers replace. */
    plain: async (token) => numbered(token).then(({ records, next }) => ({ records, token: next })),
  };
  return { counted, read: (kind: string) => listAll(pages[kind], String, SIZE) };
}

const upTo = (count: number) => Array.from({ length: count }, (_, index) => index);
const KINDS = ["offsets", "numbers", "links"];

/** How many of 200 listings skip a row that was there throughout. A change comes before every request. */
async function listingsThatSkip(kind: string, addedAtOnce = [1, 1, 3, 40]) {
  let skipping = 0;
  for (let seed = 1; seed <= 200; seed++) {
    const random = seeded(seed);
    const rows = upTo(900 + random.below(200));
    let added = 0;
    const { read } = listings(rows, () => {
      if (random.below(2)) rows.splice(random.below(rows.length), random.pick([1, 1, 3, 40]));
      else
        rows.splice(
          random.pick([0, rows.length, random.below(rows.length)]),
          0,
          ...upTo(random.pick(addedAtOnce)).map(() => --added),
        );
    });
    const given = new Set(await read(kind));
    skipping += Number(rows.some((row) => row >= 0 && !given.has(row)));
  }
  return skipping;
}

test("plain paging skips rows when others come and go", async () => {
  expect(await listingsThatSkip("plain")).toBeGreaterThan(50);
});

test.for(["offsets", "numbers"])(
  "by %s none is skipped, though the list changes before every request",
  async (kind) => {
    expect(await listingsThatSkip(kind)).toBe(0);
  },
);

// Pages that cannot overlap show nothing of a change that the next one undoes. The manual states that limit.
test("by links none is skipped, as long as no insertion exactly undoes the deletion before it", async () => {
  expect(await listingsThatSkip("links", [2, 2, 5, 45])).toBe(0);
  expect(await listingsThatSkip("plain", [2, 2, 5, 45])).toBeGreaterThan(50);
});

test.for(KINDS)("by %s none is skipped where deletions and insertions take turns", async (kind) => {
  const rows = upTo(1000);
  const { read } = listings(rows, (request) => (request % 2 ? rows.unshift(-request) : rows.splice(50, 1)));
  expect(await read(kind)).toEqual(expect.arrayContaining(rows.filter((row) => row >= 0)));
});

test.for(KINDS)("by %s, a shift of several pages starts the listing again", async (kind) => {
  const rows = upTo(2000);
  const given = await listings(rows, (request) => request === 8 && rows.splice(0, 350)).read(kind);
  expect(given).toEqual(expect.arrayContaining(rows));
});

test.for(KINDS)("by %s, a list that keeps shifting that far is said", async (kind) => {
  const rows = upTo(2000);
  const error = await listings(rows, () => rows.push(...rows.splice(0, 350).map((row) => row + 2000)))
    .read(kind)
    .catch((thrown) => thrown);
  expect([error instanceof RequestFailed, error.message]).toEqual([
    true,
    expect.stringContaining("may have been skipped"),
  ]);
});

test("a service that ignores the offset is said", async () => {
  const page = (token) => byOffset(token, async () => ({ records: upTo(SIZE), more: true }));
  await expect(listAll(page, String)).rejects.toThrow("no further rows");
});

test.for([
  ["offsets", 106],
  ["numbers", 125],
  ["links", 199],
])("by %s, 100 pages of a list at rest take at most %d requests, and come in order", async ([kind, most]) => {
  const { read, counted } = listings(upTo(100 * SIZE));
  expect(await read(kind)).toEqual(upTo(100 * SIZE));
  expect(counted.requests).toBeLessThanOrEqual(most);
});
