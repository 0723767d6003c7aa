import { readFileSync, rmSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { seeded } from "@gapless/testkit";
import { expect, test } from "vitest";
import { shownEntry, versionsOf } from "../src/browse/entries.ts";
import { gapsOf } from "../src/browse/gaps.ts";
import { pageOf } from "../src/browse/timeline.ts";
import { cacheFolder } from "../src/cache.ts";
import { entry, factsArchive } from "./facts-archive.ts";

/** All that the page would show, by conversation, as it pages back through each timeline and thread. */
function everything([index]) {
  const walk = (conversation, thread) => {
    const shown = [];
    for (let place = { time: Infinity }; place; ) {
      const { rows, hasOlder } = pageOf(index, conversation, thread, place);
      const entries = rows.map((row) => ({
        ...shownEntry({ at: 0, index }, row, true),
        text: row.text,
        versions: versionsOf({ at: 0, index }, row),
      }));
      shown.unshift(...entries.map(({ cursor, ...rest }) => rest));
      place = hasOlder && { before: entries[0].cursor };
    }
    return shown;
  };
  return index
    .all("SELECT number, id, last_time FROM conversations WHERE last_time NOT NULL ORDER BY id")
    .map(({ number, id, last_time }) => ({
      id,
      last_time,
      entries: walk(number).map((each) => ({
        ...each,
        inThread: each.replies > 0 ? walk(number, each.thread) : [each],
      })),
    }));
}

test("an index that grew part by part, from records in any order and with repeats, equals one made at once", async () => {
  const random = seeded(1);
  const ENTRIES = 1500;
  const latest = new Map();
  const records = Array.from({ length: 6000 }, (_, step) => {
    const [number, kind] = [random.below(ENTRIES), random.below(20)];
    const id = `e${number}`;
    if (kind === 0) return [step, [{ is: "person", id: `p${number % 40}`, name: `name${step}` }]];
    if (kind === 1) return [step, [{ is: "conversation", id: "c3", threadOf: "c0" }]];
    if (kind === 2)
      return [
        step,
        [
          {
            is: "piece",
            entry: id,
            id: `b${step % 3}`,
            position: step % 3,
            text: `piece${step}`,
            replacesEarlier: step % 5 === 0,
          },
        ],
      ];
    latest.set(id, kind === 3 ? undefined : `word${step}`);
    if (kind === 3) return [step, [{ is: "deletion", entry: id }]];
    const text =
      number % 2 === 0 ? `word${step}` : [`word${step} `, { mention: "person", id: `p${number % 40}` }];
    const thread = number % 10 > 6 && number % 4 !== 3 ? `e${number - (number % 20)}` : undefined;
    return [
      step,
      [
        entry(id, text, {
          thread,
          conversation: `c${number % 4}`,
          time: number * 700 + (step % 2),
          author: `p${number % 40}`,
        }),
      ],
    ];
  });
  const [grown, whole] = [await factsArchive(), await factsArchive()];
  whole.addPart(records);
  const shuffled = [...records, ...records.slice(0, 2000)]
    .map((record) => [random.fraction(), record])
    .sort(([a], [b]) => a - b);
  for (let start = 0; start < shuffled.length; start += 1000) {
    grown.addPart(shuffled.slice(start, start + 1000).map(([, record]) => record));
    await grown.read(() => {});
  }

  const shown = await grown.read(everything);
  expect(shown).toEqual(await whole.read(everything));
  const reached = shown.flatMap(({ entries }) => entries.flatMap(({ inThread }) => inThread));
  const living = reached.filter(({ deletedAt }) => deletedAt === null);
  expect(new Map(living.map(({ id, text }) => [id, /^\w+/.exec(text)[0]]))).toEqual(
    new Map([...latest].filter(([, word]) => word)),
  );
  // FTS5 has each entry's present words, and no others.
  const words = await grown.read(([index]) => {
    index.exec("CREATE VIRTUAL TABLE temp.vocabulary USING fts5vocab (main, words, row)");
    return index.all("SELECT term, cnt FROM vocabulary").map(({ term, cnt }) => [term, cnt]);
  });
  const expected = Map.groupBy(
    reached.flatMap(({ text }) => text.match(/\w+/g)),
    String,
  );
  expect(new Map(words)).toEqual(new Map(Array.from(expected, ([word, { length }]) => [word, length])));
});

test("a name that comes later reaches the texts that mention it", async () => {
  const { sync, find } = await factsArchive();
  sync(entry("a", [{ mention: "person", id: "U1" }]));
  expect(await find("@U1")).toEqual(["a"]);
  sync({ is: "person", id: "U1", name: "renamed" });
  expect([await find("@U1"), await find("renamed")]).toEqual([[], ["a"]]);
});

test("a lesser answer replaces no text, and is no earlier version", async () => {
  const { sync, read } = await factsArchive();
  sync(entry("a", "", { detail: 0 }), entry("a", "whole"), entry("a", "", { detail: 0 }));
  expect((await read(everything))[0].entries).toMatchObject([{ text: "whole", versions: [] }]);
});

test("only new parts are read, a merge is followed, and what has left the archive leaves the index", async () => {
  const { sync, addPart, find } = await factsArchive();
  const [first, second] = [sync(entry("a", "one")), sync(entry("b", "two"))];
  await find("one");
  writeFileSync(first, readFileSync(first, "utf8").replace("one", "new"));
  const third = sync(entry("c", "three"));
  expect([await find("one"), await find("three")]).toEqual([["a"], ["c"]]);

  addPart(
    [
      [1, [entry("b", "two")]],
      [1, [entry("c", "three")]],
    ],
    second.replace(/.*\//, "").replace("_0.", "_0-1."),
  );
  for (const merged of [second, third]) rmSync(merged);
  expect([await find("one"), await find("two")]).toEqual([["a"], ["b"]]);
  rmSync(first);
  expect([await find("one"), await find("two")]).toEqual([[], ["b"]]);
});

test("a record or a part that cannot be read is named in every run, and costs no other", async () => {
  const { sync, addPart, find, warnings } = await factsArchive();
  sync(entry("a", "word"), entry("undated", "word", { time: "never" }));
  const cut = addPart([[1, [entry("b", "word", { time: 2000 })]]]);
  const bytes = readFileSync(cut);
  truncateSync(cut, 20);
  for (const _ of ["first", "second"]) {
    expect(await find("word")).toEqual(["a"]);
    expect(warnings.splice(0)).toEqual([
      expect.stringContaining(`${cut} is damaged`),
      expect.stringContaining("1 of the records of facts could not be read"),
    ]);
  }
  writeFileSync(cut, bytes);
  expect(await find("word")).toEqual(["b", "a"]);
});

test.each([
  ["emptied", () => Buffer.alloc(0)],
  ["replaced by text", () => Buffer.from("not a database, and long enough to have a header. ".repeat(9))],
  ["cut", (bytes) => bytes.subarray(0, bytes.length / 2)],
  ["overwritten at its end", (bytes) => bytes.fill(0x5a, Math.floor(bytes.length * 0.7))],
])("an index that is %s is made again", async (_, damaged) => {
  const { archive, sync, find } = await factsArchive();
  sync(...Array.from({ length: 3000 }, (_, at) => entry(`e${at}`, `word ${"x".repeat(200)}`)));
  await find("word");
  const path = join(cacheFolder(archive, "index"), "index.sqlite");
  writeFileSync(path, damaged(readFileSync(path)));
  expect(await find("word")).toHaveLength(3000);
  expect([path, join(path, "../..")].map((each) => statSync(each).mode & 0o777)).toEqual([0o600, 0o700]);
});

test("entries are missing where all streams have a gap, and may be where only one has", () => {
  const stream = (name, ...gaps) => ({ name, partitions: [{ id: "c", gaps }] });
  const streams = [
    stream("top", { from: null, to: 10 }),
    stream("replies", { from: null, to: 20 }, { from: 30, to: 40 }),
  ];
  expect(gapsOf(streams, "c").gaps).toEqual([
    { from: null, to: 10 },
    { from: null, to: 20, stream: "replies" },
    { from: 30, to: 40, stream: "replies" },
  ]);
  expect(gapsOf(streams, "other").gaps).toEqual([]);
});
