import { describe, expect, test } from "vitest";
import { cleared, Erased, isMention, masked, People, stateWithout, verdictOn } from "../src/erasing/index.ts";
import { standsFor } from "../src/erasing/masking.ts";
import { Erasure } from "../src/run/erasure.ts";
import { readState } from "../src/state/format.ts";

const ADDRESS = "leaver@example.com";
const salted = new Erased({ salt: "salt", names: [], items: [] });
const names = ["U1", ADDRESS, "@leaver", "4711"].map((name) => salted.digestOfName(name));
const erased = (...items: [string, string][]) =>
  new Erased({ salt: "salt", names, items: items.map(([kind, id]) => salted.digestOfItem(kind, [id])) });
const declared = (stream: object, more = {}) => People.parse({ ...more, streams: { s: stream } });

function left(stream: object, record: object, whom = erased()) {
  const { goes, clearing } = verdictOn(record, declared(stream).streams.s, whom);
  return goes ? undefined : cleared(record, clearing);
}

describe("a record", () => {
  test.for([
    ["user", { user: "u1" }, true],
    ["user", { user: 4711 }, true],
    ["user", { user: "U10" }, false],
    ["from", { from: "Leaver <LEAVER@example.com>" }, true],
    ["from", { from: "not.leaver@example.com" }, false],
    ["from", { from: "leaver@example.com.au" }, false],
    ["headers[name=From].value", { headers: [{ name: "FROM", value: ADDRESS }] }, true],
    ["headers[name=From].value", { headers: [{ name: "To", value: ADDRESS }] }, false],
    ["**.id", { a: [{ b: { id: "U1" } }] }, true],
    ["*.id", { a: { b: { id: "U1" } } }, false],
  ])("with person at %s: %j goes is %s", ([person, record, goes]) => {
    expect(left({ person }, record) === undefined).toBe(goes);
  });

  test("loses their copies and nothing else, and is not changed in place", () => {
    const copies = [
      { at: "likes" },
      { at: "quote", person: "by", clear: ["text", "/preview"] },
      { at: "seen.*", by_key: true },
      { person: "title", handles_in: "with (\\w+)", clear: "title" },
    ];
    const quote = { by: "U1", text: "theirs" };
    const record = {
      likes: ["U2", "U1", "U3"],
      quote,
      preview: "",
      seen: { U1: [1], U2: 2 },
      title: "with leaver",
    };
    const before = structuredClone(record);
    expect(left({ copies }, record)).toEqual({ likes: ["U2", "U3"], quote: { by: "U1" }, seen: { U2: 2 } });
    expect(record).toEqual(before);
  });

  test("stays where someone else has a share in it", () => {
    const stream = { person: "by", shared_with: "editors" };
    expect(left(stream, { by: "U1", editors: ["U1"] })).toBeUndefined();
    expect(left(stream, { by: "U1", editors: ["U1", "U2"] })).toBeDefined();
  });

  test("goes with the item that it belongs to, and makes no item by that", () => {
    const stream = { is: { file: "id" }, copies: [{ belongs_to: { message: "of" } }] };
    const verdict = verdictOn({ id: "f", of: "m" }, declared(stream).streams.s, erased(["message", "m"]));
    expect(verdict).toMatchObject({ goes: true, items: [] });
    expect(left(stream, { id: "f", of: "n" }, erased(["message", "m"]))).toBeDefined();
  });

  test("goes once nothing is left of what it needs", () => {
    const stream = { copies: [{ at: "mails", person: "by" }], needs: "mails" };
    expect(left(stream, { mails: [{ by: "U1" }] })).toBeUndefined();
    expect(left(stream, { mails: [{ by: "U1" }, { by: "U2" }] })).toEqual({ mails: [{ by: "U2" }] });
  });

  test("keeps its outline where it holds others in place", () => {
    const stream = { person: "by", outline: { if: "is_parent", keeps: ["id", "is_parent"] } };
    expect(left(stream, { id: 1, by: "U1", text: "theirs", is_parent: true })).toEqual({
      id: 1,
      is_parent: true,
    });
    expect(left(stream, { id: 1, by: "U1", is_parent: false })).toBeUndefined();
  });

  test.for([
    ["Ask <@U1>", true],
    [`Ask ${ADDRESS}.`, true],
    ["Ask <@U12>, or U1", false],
  ])("with the text %j mentions them: %s", ([text, expected]) => {
    const { streams, ids_in_text } = declared({ mentions: "body" }, { ids_in_text: "<@(\\w+)>" });
    expect(isMention({ body: [{ text }] }, streams.s, erased(), ids_in_text)).toBe(expected);
  });
});

test.for([{ person: "a..b" }, { persons: "a" }, { copies: [{ handles_in: "(" }] }])(
  "%j is refused",
  (stream) => {
    expect(People.safeParse({ streams: { s: stream } }).success).toBe(false);
  },
);

test("a message loses their ids, addresses and handles, and no one else's", () => {
  const people = declared({}, { handles_in_names: "(?<=group-)[a-z]+" });
  const text = `@U1, @U12, ${ADDRESS}. GET /leaver%40example.com/events, a.${ADDRESS}, @Leaver, group-leaver-1, leaver`;
  expect(masked(text, people, erased())).toBe(
    `(erased), @U12, (erased). GET /(erased)/events, a.${ADDRESS}, (erased), group-(erased)-1, leaver`,
  );
});

describe.for([1, 2])("a state of format %i", (format_version) => {
  const ranges = [["9", "1", 9, 1]];
  const failed = (key: string, name: string, kind = "item") => ({
    kind,
    key,
    name,
    span: ["5", "5"],
    triedAt: 1,
    failure: { cause: `Failed on ${name}.`, since: 1 },
  });
  const other = { id: "42", name: "Colleague", ranges, aside: [failed("4711", "message in Colleague")] };
  const title = "A long title ".repeat(7);
  const saved = {
    format_version,
    account: ADDRESS,
    digests: { 4711: "a", 42: "b" },
    aside: [failed(`calendar ${ADDRESS}`, ADDRESS, "part")],
    memory: {
      authors: [
        ["U1", "Leaver"],
        ["U2", "Colleague"],
      ],
      chats: [["0 4711", "ids"]],
      "names in chats": [
        ["a", '["42","4711"]'],
        ["b", '["4711"]'],
      ],
      [`names in query of ${ADDRESS}`]: [["a", '["Label_1"]']],
    },
    partitions: [
      other,
      { id: "4711", name: "Leaver (home)", ranges, aside: [failed("5", "message 5 in Leaver (home)")] },
      { id: "7", name: title.slice(0, 80), ranges, aside: [failed("6", `message 6 in ${title}, by Leaver`)] },
      { id: "authors", aside: [failed("U1", "author U1")] },
    ],
  };
  const people = declared({}, { partitions_named_by: ["thread"] });
  const whom = erased(["thread", "7"]);
  const state = stateWithout(saved, people, whom);

  test("no longer names them, keeps everyone's progress, and still opens", () => {
    const [first, ...rest] = state.partitions;
    expect(first).toEqual(other);
    expect(JSON.stringify({ ...state, partitions: rest })).not.toMatch(/leaver|4711|\bU1\b|title/i);
    expect(rest.map(({ ranges, aside }) => [ranges, aside.length])).toEqual([
      [ranges, 1],
      [ranges, 1],
      [undefined, 0],
    ]);
    expect(state.memory).toMatchObject({
      authors: [["U2", "Colleague"]],
      "names in chats": [["a", '["42"]']],
    });
    expect(readState("s", state).partitions).toHaveLength(4);
    expect(stateWithout(state, people, whom)).toEqual(state);
  });

  test("still knows its account, and no other", () => {
    expect([ADDRESS, "other@example.com"].map((each) => standsFor(state.account, each))).toEqual([
      true,
      false,
    ]);
  });

  test("gives a sync the chat with them back", () => {
    const erasure = new Erasure({ salt: "salt", names, with_mentions: [], items: [], people }, {});
    const { partitions, digests } = erasure.withIds(readState("s", state), ["42", "4711"]);
    expect([partitions[1].id, digests]).toEqual(["4711", saved.digests]);
  });

  test("loses a partition that is all theirs", () => {
    const { partitions } = stateWithout(saved, declared({}, { partitions_are_personal: true }), whom);
    expect(partitions.map(({ id }) => id)).toEqual(["42", "7", "authors"]);
  });
});

test("a sync asks once whose an item is, reports theirs, and asks again once someone else is erased", async () => {
  const [memory, reported, asked] = [new Map(), [], []];
  const people = declared({ person: "by", is: { message: "id" } });
  async function sync(names: string[]) {
    const surroundings = { memory: () => memory, onItems: (items) => reported.push(...items) };
    const erasure = new Erasure(
      { salt: "salt", names, with_mentions: [], items: reported, people },
      surroundings,
    );
    const findOut = (by: string) =>
      erasure.findOut({ kind: "message", key: [by], streams: [] }, async () => {
        asked.push(by);
        erasure.sift("s", { id: by, by });
      });
    await Promise.all(["U1", "U2", "U2"].map(findOut));
  }
  await sync(names);
  await sync(names);
  expect([asked, reported]).toEqual([["U1", "U2"], [salted.digestOfItem("message", ["U1"])]]);
  await sync([...names, salted.digestOfName("U2")]);
  expect([asked.slice(2), reported.length]).toEqual([["U2"], 2]);
});
