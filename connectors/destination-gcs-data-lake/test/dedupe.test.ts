import { recordLineAt } from "@gapless/testkit/destination";
import { listTable, readTable } from "@gapless/testkit/iceberg";
import { expect, test } from "vitest";
import { DEDUPE, DELETED, idsOf, lakeIn, NOTES, notes, numbered, records, TIMESTAMP, typed } from "./lake.ts";

const texts = (rows: Record<string, unknown>[]) => rows.map(({ text }) => text).sort();

/** The texts that are left, which must be the same whether the records come in one commit or in one each. */
async function survivors(streams: object[], lines: string[]) {
  const [together, apart] = [lakeIn(), lakeIn()];
  const run = apart.start(streams);
  await together.sync(streams, lines);
  for (const line of lines) await run.send([line]);
  expect((await run.end()).exitCode).toBe(0);
  expect(texts(await apart.rows())).toEqual(texts(await together.rows()));
  return texts(await apart.rows());
}

test("the greater cursor wins, then the later emission, then the later arrival", async () => {
  const at = (time: number, id: number, version: number | null, text: string) =>
    recordLineAt(time, "notes", { id, version, text });
  const lines = [
    ...[at(1, 1, 10, "cursor"), at(2, 1, 9, "lost")],
    ...[at(2, 2, 5, "emission"), at(1, 2, 5, "lost")],
    ...[at(1, 3, 5, "lost"), at(2, 3, null, "emission without a cursor")],
    ...[at(1, 4, 5, "lost"), at(1, 4, 5, "arrival")],
  ];
  expect(await survivors(notes(DEDUPE), lines)).toEqual([
    "arrival",
    "cursor",
    "emission",
    "emission without a cursor",
  ]);
});

test("a deletion is a version like any other, and a null key matches nothing", async () => {
  const lines = records(
    ...[
      { id: 1, version: 1 },
      { id: 1, version: 2, ...DELETED },
    ],
    ...[
      { id: 2, version: 2, ...DELETED },
      { id: 2, version: 1 },
    ],
    ...[
      { id: 3, version: 1, ...DELETED },
      { id: 3, version: 2, text: "restored" },
    ],
    ...[
      { id: 4, version: 2, text: "newer" },
      { id: 4, version: 1, ...DELETED },
    ],
    ...[{ id: null, text: "no key" }, { text: "no key" }],
  );
  expect(await survivors(notes(DEDUPE), lines)).toEqual(["newer", "no key", "no key", "restored"]);
});

test.each([
  ["integers past 53 bits", "integer", ["9007199254740992", "9007199254740993"], ["7", "7.0"]],
  ["integers past 64 bits", "integer", ["18446744073709551616", "18446744073709551617"], ["1e30", "10e29"]],
  ["numbers that round to one double", "number", ["9007199254740992", "9007199254740993"], ["0", "-0.0"]],
  ["text", "string", ['"\\ud800"', '"\\ud801"', '"\ufeffa"', '"a"', '"A"'], ['"é"', '"\\u00e9"']],
  [
    "times",
    TIMESTAMP,
    ['"2026-01-01T00:00:00.0000001Z"', '"2026-01-01T00:00:00.0000002Z"'],
    ['"2026-01-01T01:00:00+01:00"', '"2026-01-01T00:00:00Z"'],
  ],
  [
    "values of any type",
    { type: ["string", "integer", "object"] },
    ["1", '"1"'],
    ['{"a":1,"b":2}', '{"b": 2.0, "a": 1}'],
  ],
  ["values of the wrong type", "boolean", ['"yes"', '"no"'], ["[1]", "[1.0]"]],
])("keys compare exactly: %s", async (_, type, distinct, [first, same]) => {
  const lines = records(
    ...distinct.map((id) => `{"id":${id},"text":"distinct"}`),
    `{"id":${first},"text":"lost"}`,
    `{"id":${same},"text":"same"}`,
  );
  const streams = notes({ ...DEDUPE, schema: typed({ id: type, text: "string" }) });
  expect(await survivors(streams, lines)).toEqual([...distinct.map(() => "distinct"), "same"]);
});

test.each([
  ["integer", "9007199254740993", "9007199254740992"],
  ["number", "-0.10000000000000000001", "-0.10000000000000000002"],
  ["string", '"🙂"', '"\uffff"'],
  ["string", "10", "9"],
  [TIMESTAMP, '"2026-01-01T00:30:00Z"', '"2026-01-01T01:00:00+01:00"'],
  [TIMESTAMP, '"1960-01-01T00:00:00.0000002Z"', '"1960-01-01T00:00:00.00000011Z"'],
  [undefined, "10", "9"],
])("in a cursor of the type %j, %s is after %s", async (type, greater, lesser) => {
  const schema = typed({ id: "integer", text: "string", ...(type && { version: type }) });
  const lines = records(`{"id":1,"version":${greater},"text":"greater"}`, `{"id":1,"version":${lesser}}`);
  expect(await survivors(notes({ ...DEDUPE, schema }), lines)).toEqual(["greater"]);
});

test("a key may have several parts, which may be nested or undeclared", async () => {
  const streams = notes({
    ...DEDUPE,
    primary_key: [["team", "id"], ["a.b"]],
    schema: typed({ team: "object", text: "string" }),
  });
  const note = (id: string, part: string, text: string) => ({ team: { id, text }, "a.b": part, text });
  const lines = records(
    note("x", "yz", "lost"),
    note("xy", "z", "one"),
    note("x", "z", "two"),
    note("x", "yz", "three"),
  );
  expect(await survivors(streams, lines)).toEqual(["one", "three", "two"]);
});

test("a stream without a key is refused before anything is made", async () => {
  const run = await lakeIn().write(notes({ ...DEDUPE, primary_key: [] }), numbered(1));
  expect(run.errors).toMatchObject([
    { failure_type: "config_error", message: expect.stringContaining('has no "primary_key"') },
  ]);
});

test("in the mode append every record is a row, and a later deduplication settles the keys that it is sent", async () => {
  const lake = lakeIn();
  await lake.sync(
    notes(),
    records({ id: 1, version: 1 }, { id: 1, version: 3, text: "kept" }, { id: 2, ...DELETED }),
  );
  expect(idsOf(await lake.rows())).toEqual([1, 1, 2]);
  await lake.sync(notes(DEDUPE), records({ id: 1, version: 2 }));
  expect(await lake.rows()).toMatchObject([{ text: "kept" }, { id: 2n }]);
});

test("a stream longer than one commit is deduplicated across its commits, with one delete file for each data file", async () => {
  const lake = lakeIn();
  const [count, keys] = [260_000, 1000];
  const lines = Array.from({ length: count }, (_, index) =>
    records({ id: index % keys, version: Math.min(index, 255_000 - index) }),
  ).flat();
  const run = lake.start(notes(DEDUPE));
  await run.send(lines);
  const { dataFiles, deleteFiles } = await listTable(lake.metadata());
  expect([dataFiles.length, deleteFiles.length]).toEqual([2, 2]);
  // Files that are nearly all dead are rewritten at the end.
  await run.end();
  const { rows, listed } = await readTable(lake.metadata());
  expect([rows.length, listed.length]).toEqual([keys, 1]);
  expect(rows.filter(({ version }) => Number(version) < 127_000)).toEqual([]);
});

test("a record that replaces its group removes the group's earlier rows, even if it is a deletion", async () => {
  const schema = typed({ ...NOTES.properties, page: "string", _gapless_replaces_page: "boolean" });
  const block = (time: number, id: number, page: string, more: object = {}) =>
    recordLineAt(time, "notes", { id, page, text: page + id, ...more });
  const marked = { _gapless_replaces_page: true };
  const lines = [
    ...[block(1, 1, "a", marked), block(1, 2, "a"), block(1, 3, "b", marked), block(1, 4, "c", marked)],
    ...[block(2, 2, "a", marked), block(2, 5, "a"), block(2, 6, "b", { ...marked, ...DELETED })],
    block(3, 7, "c", { _gapless_replaces_page: false }),
  ];
  expect(await survivors(notes({ ...DEDUPE, schema }), lines)).toEqual(["a2", "a5", "c4", "c7"]);
});
