import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as fc from "fast-check";
import { afterAll, expect, test, vi } from "vitest";
import * as z from "zod";
import { catalogOf, runConnector } from "../../testkit/src/index.ts";
import {
  ConfigError,
  namesIn,
  parseConfig,
  parseState,
  readJsonFile,
  secret,
  sourceSettings,
} from "../src/index.ts";
import { parseDate } from "../src/input/dates.ts";
import { listOf } from "../src/input/lists.ts";
import { readStateFile } from "../src/state/file.ts";
import { serialiseState } from "../src/state/format.ts";

const folder = mkdtempSync(join(tmpdir(), "gapless-input-"));
afterAll(() => rmSync(folder, { recursive: true }));

function fileOf(content: string | Buffer) {
  const path = join(folder, "input.json");
  writeFileSync(path, content);
  return path;
}

const text = '{\r\n"name": "Zoë", "id": 1234567890123456789\r\n}';
test.for([
  ["a byte-order mark", Buffer.from(`\ufeff${text}`)],
  ["UTF-16 from PowerShell", Buffer.from(`\ufeff${text}`, "utf16le")],
  ["big-endian UTF-16", Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
] as const)("a file with %s reads as a clean one, and a large id keeps its digits", async ([, bytes]) => {
  expect(await readJsonFile(fileOf(bytes), "config")).toEqual({ name: "Zoë", id: "1234567890123456789" });
});

test("broken JSON is placed without quoting it, and a missing file is named", async () => {
  await expect(readJsonFile(fileOf('{"token": "hush-hush",\n}'), "config")).rejects.toThrow(
    /^(?!.*hush).*line 2, column 1/,
  );
  await expect(readJsonFile(join(folder, "none"), "config")).rejects.toThrow(/none does not exist/);
});

test.for([
  "2024-03-25",
  "2024/3/25",
  "20240325",
  "25.03.2024",
  "3/25/2024",
  "March 25th, 2024",
  "2024-03-25 02:00+02:00",
  "2024-03-25T00:00:00.000Z",
])("%s is the start of 25 March 2024", (typed) =>
  expect(parseDate(typed)).toEqual({ time: Date.UTC(2024, 2, 25) }),
);

test.for([
  ["03/04/2024", /ambiguous/],
  ["2023-02-29", /not a date/],
  ["yesterday", /not a date/],
] as const)("%s is refused", ([typed, problem]) =>
  expect(parseDate(typed)).toEqual({ problem: expect.stringMatching(problem) }),
);

const definition = {
  config: z.object({ token: secret("", ""), ids: z.array(z.string()).default([]), ...sourceSettings }),
};
const configOf = (content: unknown) =>
  parseConfig(definition, content, { secret() {}, unknownField() {} }).config;

test("a config is read as it was meant", () => {
  expect(configOf({ token: " abc\n", ids: 17, max_records_per_sync: "5", start_date: "" })).toEqual({
    token: "abc",
    ids: ["17"],
    max_records_per_sync: 5,
    lookback_window: 1,
    recheck_pages_per_sync: 10,
  });
});

test.for([
  ["1.5E+00", 1.5],
  ["1e-05", 0.00001],
  [".5", 0.5],
  ["+2", 2],
] as const)("the number %s is read as one", ([lookback_window, days]) => {
  expect(configOf({ token: "a", lookback_window }).lookback_window).toBe(days);
});

test("a line is several items only where it cannot be one", () => {
  const config = z.object({
    numbers: z.array(z.int()),
    kinds: z.array(z.enum(["a", "b c"])),
    pairs: z.array(z.string().regex(/^\w=\w$/)),
    titles: z.array(z.string()),
  });
  const typed = { numbers: "1, 2", kinds: "a,B\u00a0c", pairs: "a=b, c=d", titles: "Mum, Dad" };
  expect(parseConfig({ config }, typed, { secret() {}, unknownField() {} }).config).toEqual({
    numbers: [1, 2],
    kinds: ["a", "b c"],
    pairs: ["a=b", "c=d"],
    titles: ["Mum, Dad"],
  });
  const names = namesIn(["Mum, Dad", "a, b,", "a", ","], (name) => name === "Mum, Dad");
  expect(names).toEqual(["Mum, Dad", "a", "b", ","]);
});

test.for([
  ['{"url": "https://a", // hush\n"b": 1}', "no comments"],
  ['{"a":\u00a01}', "no-break space"],
  ["{“a”: 1}", "curly quotes"],
  ['{"url": "https://a",}', "extra comma"],
] as const)("the JSON %s is refused with its cause", async ([content, cause]) => {
  await expect(readJsonFile(fileOf(content), "config")).rejects.toThrow(cause);
});

test.for([
  [{}, '"token" is missing'],
  [{ token: "a", startDate: "2024-01-01" }, 'Did you mean "start_date"?'],
  [{ token: "a", max_records_per_sync: 0 }, '"max_records_per_sync" must be at least 1'],
  [[], "must be a JSON object"],
] as const)("the config %j is refused by name", ([content, message]) => {
  expect(() => configOf(content)).toThrow(message);
});

const entry = { stream_descriptor: { name: "s", namespace: null }, stream_state: { a: 1 } };
test.for([
  [[{ type: "STREAM", stream: entry, data: null }]],
  [{ type: "STREAM", stream: entry }],
  [[{ type: "STATE", state: { type: "STREAM", stream: entry } }]],
  [[{ type: "GLOBAL", global: { stream_states: [entry] } }]],
  [[{ streamDescriptor: { name: "s" }, streamState: { a: 1 } }]],
  [[{ data: { s: { a: 1 } } }]],
  [{ s: { a: 1 } }],
])("the state file %j is understood", async ([content]) => {
  expect([...(await readStateFile(fileOf(JSON.stringify(content)), ["s"]))]).toEqual([["s", { a: 1 }]]);
});

test.for(["", "null", "[]", "{}"])("the state file '%s' is no state", async (content) => {
  expect((await readStateFile(fileOf(content), ["s"])).size).toBe(0);
});

test.for([
  "5",
  "[5]",
  '{"stream":{"stream_state":{"a":1}}}',
  '{"format_version":1,"partitions":[]}',
  '{"state":{"a":1}}',
])("the state file %s is refused", async (content) => {
  await expect(readStateFile(fileOf(content), ["s"])).rejects.toThrow("does not hold Airbyte state");
});

const stored = {
  format_version: 1,
  account: "T1",
  start: 5,
  partitions: [
    {
      id: "C1",
      name: "#general",
      ranges: [
        ["future", "30", 9, 8],
        ["10", "beginning", 7, 6],
      ],
      passes: [
        ["30", 9],
        ["beginning", 8],
      ],
      windows: [["29", "20", "key"]],
      feed: { token: "t", at: 9 },
      turn: 2,
    },
  ],
};

test("state of format 1 opens whole, and a newer format is refused", () => {
  expect(serialiseState(parseState("s", stored))).toEqual({ ...stored, format_version: 2 });
  expect(() => parseState("s", { ...stored, format_version: 3 })).toThrow("from a newer Gapless");
});

test("state with any one part replaced either opens or is a config error", async () => {
  const parts = [...JSON.stringify(stored).matchAll(/"[^"]*"|\d+|\[[^[\]{}]*\]/g)];
  const property = fc.property(fc.constantFrom(...parts), fc.jsonValue(), (part, value) => {
    const damaged =
      part.input.slice(0, part.index) +
      JSON.stringify(part.input[part.index + part[0].length] === ":" ? "x" : value) +
      part.input.slice(part.index + part[0].length);
    try {
      const once = serialiseState(parseState("s", JSON.parse(damaged)));
      expect(serialiseState(parseState("s", JSON.parse(JSON.stringify(once))))).toEqual(once);
    } catch (error) {
      expect(error).toBeInstanceOf(ConfigError);
    }
  });
  await fc.assert(property, { seed: 2026, numRuns: 3000 });
});

test("a long list is refused at its first bad entry", () => {
  const check = vi.fn(() => false);
  expect(listOf(z.custom(check)).safeParse(Array(300_000).fill({})).error?.issues).toHaveLength(1);
  expect(check).toHaveBeenCalledOnce();
});

test("a state file of 300,000 wrong entries is refused in little memory", async () => {
  const state = JSON.stringify(Array(300_000).fill({}));
  const run = await runConnector("source-slack", "read", {
    config: { api_token: "xoxb-dummy" },
    catalog: catalogOf(["users"]),
    state,
    env: { GAPLESS_API_URL: "http://127.0.0.1:9" },
    nodeOptions: ["--max-old-space-size=128"],
  });
  expect(run.errors).toMatchObject([{ message: expect.stringContaining("does not hold Airbyte state") }]);
});
