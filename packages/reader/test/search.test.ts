import * as fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { excerpt, highlighted, parseSearch, search } from "../src/index.ts";
import { parseTerms } from "../src/text/terms.ts";
import { entry, factsArchive } from "./facts-archive.ts";

/** What is written, what is typed to find it, and what is then highlighted. */
const SCRIPTS = [
  ["Un CAFÉ noir", "cafe", "CAFÉ"],
  ["a re\u0301sume\u0301 here", "RÉSUMÉ", "re\u0301sume\u0301"],
  ["Z Łodzi do Łódź", "lodz", "Łódź"],
  ["Große Straße", "STRASSE", "Straße"],
  ["İstanbul’da", "istanbul", "İstanbul"],
  ["Tiếng Việt đẹp", "dep", "đẹp"],
  ["Η ΟΔΌΣ μας", "οδος", "ΟΔΌΣ"],
  ["Новая ЁЛКА", "елка", "ЁЛКА"],
  ["明天的会议取消了", "会议", "会议"],
  ["新しいデータベースです", "ﾃﾞｰﾀ", "データ"],
  ["내일 회의는 취소", "회의", "회의"],
  ["พรุ่งนี้มีประชุมครับ", "ประชุม", "ประชุม"],
  ["هذا كِتَاب جديد", "كتاب", "كِتَاب"],
  ["שָׁלוֹם עולם", "שלום", "שָׁלוֹם"],
  ["कल बैठक है", "बैठक", "बैठक"],
  ["shipped🚀today", "🚀", "🚀"],
  ["ＦＵＬＬ width", "full", "ＦＵＬＬ"],
  ["Widget™ news", "widget", "Widget"],
  ["we don’t know", "don't", "don’t"],
  ["written in C++ once", "c++", "C++"],
  ["left -> right", "->", "->"],
  ["really?! yes", "?!", "?!"],
  ["NEAR(this) AND that*", "NEAR(this) AND that*", "NEAR(this|AND|that*"],
  ["a column:name", "column:name", "column:name"],
  ["it has:wings", "has:wings", "has:wings"],
  ["before\0nul", "nul", "nul"],
];

describe("words", () => {
  let archive = {};
  beforeAll(async () => {
    archive = await factsArchive();
    const others = ["plan c", "会 and 议", "किताब", "cafeteria", "know we", "कील"];
    archive.sync(...[...SCRIPTS.map(([text]) => text), ...others].map((text) => entry(text, text)));
  });

  test.each(SCRIPTS)("%j is found by %j, alone", async (text, typed, hit) => {
    expect(await archive.find(typed)).toEqual([text]);
    const marked = highlighted(text, parseTerms(typed).terms).filter(({ isHit }) => isHit);
    expect(marked.map(({ text }) => text).join("|")).toBe(hit);
  });

  test("all must be there, and those of a phrase in order", async () => {
    expect((await archive.find("know WE")).sort()).toEqual(["know we", "we don’t know"]);
    for (const phrase of ['"know we"', "“know we”", '"know we'])
      expect(await archive.find(phrase)).toEqual(["know we"]);
    expect(await archive.find("know cafe")).toEqual([]);
  });

  test("any text finds itself, and its highlights lose nothing of it", async () => {
    const piece = fc.oneof(
      fc.string({ unit: "grapheme", maxLength: 4 }),
      fc.constantFrom(..."* ( ) - ^ : ' \\ % _ { } NEAR OR".split(" "), " "),
    );
    const typed = fc
      .array(piece, { minLength: 1, maxLength: 6 })
      .map((pieces) => pieces.join("").replace(/["“”„]/g, ""));
    const texts = (await fc.sample(typed, { seed: 1, numRuns: 3000 })).filter(
      (text) => parseTerms(text).terms.length > 0,
    );
    const own = await factsArchive();
    own.sync(
      ...texts.map((text, at) => entry(String(at), text, { time: at * 1000, conversation: `c${at}` })),
    );
    const missed = await own.read((indexes) =>
      texts.filter((text, at) => {
        const asked = { ...parseSearch(text), start: at * 1000, end: at * 1000 + 1 };
        const stretches = highlighted(text, asked.terms);
        return (
          search(indexes, asked, false).hits.toArray().length !== 1 ||
          stretches.map(({ text }) => text).join("") !== text
        );
      }),
    );
    expect([texts.length > 2500, missed]).toEqual([true, []]);
  });

  test("an excerpt shows the first hit", () => {
    const text = `${"before ".repeat(100)}the\nneedle ${"after ".repeat(100)}`;
    expect(excerpt(text, parseTerms("needle").terms, 60)).toMatch(/^…before the needle after [a-z ]+…$/);
  });
});

describe("filters", () => {
  const day = (text) => new Date(`${text}T00:00`).getTime();
  let archive = {};
  beforeAll(async () => {
    archive = await factsArchive();
    archive.sync(
      { is: "person", id: "p1", name: "Üser One", handle: "first", email: "One@example.com" },
      { is: "person", id: "p2", name: "Someone Else", email: "some.one@example.com" },
      { is: "conversation", id: "c1", name: "general" },
      { is: "conversation", id: "c2", name: "general-chat", within: "Workshop" },
      entry("old", "word", { author: "p1", conversation: "c1", time: day("1960-01-01") }),
      entry("march", "word", {
        author: "p2",
        conversation: "c2",
        time: day("2024-03-31"),
        files: [{ id: "f", name: "plan.pdf" }],
      }),
      entry("hook", "word", { authorName: "Deploy Hook", conversation: "c2", time: day("2024-04-01") }),
      entry("gone", "word", { conversation: "c1", time: day("2025-01-01") }),
      { is: "deletion", entry: "gone" },
    );
  });

  test.each([
    ["word", ["hook", "march", "old"]],
    ["from:user", ["old"]],
    ['FROM:"someone else"', ["march"]],
    ["from:@first word", ["old"]],
    ["from:one@example.com", ["old"]],
    ["from:some", ["march"]],
    ["from:hook from:first", ["hook", "old"]],
    ["from:nobody", []],
    ["in:#general", ["old"]],
    ["in:gen", ["hook", "march", "old"]],
    ["in:workshop", ["hook", "march"]],
    ["in:facts has:file", ["march"]],
    ["plan.pdf", ["march"]],
    ["after:2024-03-31", ["hook", "march"]],
    ["word after:2024/3/31 before:2024-04", ["march"]],
    ["word before:2024", ["old"]],
  ])("%s", async (typed, ids) => {
    expect(await archive.find(typed)).toEqual(ids);
  });

  test("what was deleted is found on request", async () => {
    expect(await archive.find("in:general", { deleted: true })).toEqual(["gone", "old"]);
  });

  test.each([
    ["after:2024-02-30", /"2024-02-30" is no date/],
    ["before:lunch", /put quotes around "before:lunch"/],
    [' "" ', /nothing to search for/],
    ["a ".repeat(600), /longer than 1000 characters/],
  ])("a bad search is refused with the fix (%#)", (typed, message) => {
    expect(() => parseSearch(typed)).toThrow(message);
  });
});

test("hits of several archives are in one order, to the millisecond, and copies count once", async () => {
  const [one, other] = [await factsArchive(), await factsArchive()];
  const at = (id, time, further = {}) => entry(id, "word", { time, ...further });
  one.sync(
    at("c", 5900),
    at("a", 5100),
    at("mail", 3000, { sameAs: "m" }),
    at("twin", 1000),
    at("namesake", 1),
  );
  other.sync(at("b", 5500), at("copy", 2999, { sameAs: "m" }), at("twin", 1000), at("namesake", 2));
  expect(await one.find("word", { others: [other.archive] })).toEqual([
    "c",
    "b",
    "a",
    "mail",
    "twin",
    "namesake",
    "namesake",
  ]);
});
