import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { runConnector, scratchFolder, specViolations } from "@gapless/testkit";
import { configured, fileLine, recordLine, stateLine } from "@gapless/testkit/destination";
import { readTable, type TableMetadata } from "@gapless/testkit/iceberg";
import { describe, expect, test } from "vitest";
import {
  CONNECTOR,
  columnsOf,
  DEDUPE,
  DONE,
  idsOf,
  LEFTOVERS,
  lakeIn,
  notes,
  numbered,
  OVERWRITE,
  plain,
  records,
  typed,
} from "./lake.ts";

const fieldsOf = (table: TableMetadata) => table.schemas[table["current-schema-id"]]?.fields ?? [];
const fieldOf = (table: TableMetadata, name: string) =>
  fieldsOf(table).find((field) => field.name === name) ?? {};
const having = (types: Record<string, string | object>, settings = {}) =>
  notes({ schema: typed(types), ...settings });

test("the spec obeys Airbyte's rules, and offers deduplication", async () => {
  const [message] = (await runConnector(CONNECTOR, "spec")).messages;
  expect(specViolations(message?.spec?.connectionSpecification ?? { type: "object" })).toEqual([]);
  expect(message?.spec).toMatchObject({
    supported_destination_sync_modes: ["overwrite", "append", "append_dedup"],
  });
});

test("check succeeds in a folder and leaves nothing there", async () => {
  const lake = lakeIn();
  expect((await lake.check()).connectionStatus).toEqual({ status: "SUCCEEDED" });
  expect(readdirSync(lake.folder)).toEqual([]);
});

test.each([
  [{ warehouse_location: "s3://lake/x" }, "neither a folder nor a bucket's address"],
  [{ main_branch_name: "airbyte_staging" }, "main_branch_name"],
  [{ catalog_type: { catalog_type: "REST", server_uri: "catalog.example.com" } }, "http:// or https://"],
  [{ catalog_type: { catalog_type: "BIGLAKE", catalog_name: "lake" } }, 'Set "gcp_project_id"'],
])("the config %j is refused", async (config, cause) => {
  expect((await lakeIn().check(config)).connectionStatus).toEqual({
    status: "FAILED",
    message: expect.stringContaining(cause),
  });
});

test("every stream gets a table in its namespace, and an idle sync changes nothing", async () => {
  const lake = lakeIn();
  const streams = [
    ...notes({ generation_id: 4, sync_id: 7 }),
    configured("2 empty/..", { schema: typed({ id: "integer" }), namespace: "my-app" }),
  ];
  const run = await lake.sync(streams, [...numbered(1, 2), ...DONE]);
  expect([run.states.length, run.warnings]).toEqual([1, []]);
  expect((await lake.rows())[0]).toMatchObject({
    _airbyte_raw_id: expect.stringMatching(/^[0-9a-f-]{36}$/),
    _airbyte_extracted_at: 1_700_000_000_123n,
    _airbyte_meta: { sync_id: 7n, changes: [] },
    _airbyte_generation_id: 4n,
  });
  expect(lake.metadata("my_app/_2_empty___").snapshots).toEqual([]);

  const files = readdirSync(lake.folder, { recursive: true });
  expect((await lake.sync(streams, DONE)).states).toHaveLength(1);
  expect(readdirSync(lake.folder, { recursive: true })).toEqual(files);
});

test("streams with one plain name keep their own tables, whichever are selected later", async () => {
  const lake = lakeIn();
  const sync = (...names: string[]) =>
    lake.sync(
      names.map((name) => configured(name, { schema: typed({ from: "string" }) })),
      names.map((name) => recordLine(name, { from: name })),
    );
  await sync("a-b", "a_b");
  await sync("a b", "a-b");
  const tables = await Promise.all(["a_b", "a_b_2", "a_b_3"].map((table) => lake.rows(`ns/${table}`)));
  expect(tables.map((rows) => rows.map(({ from }) => from))).toEqual([["a_b"], ["a-b", "a-b"], ["a b"]]);
});

test("another branch starts from main, and leaves it alone", async () => {
  const lake = lakeIn();
  await lake.sync(notes(), numbered(1));
  await lake.sync(notes(), numbered(2), { main_branch_name: "audit" });
  expect(idsOf(await lake.rows())).toEqual([1]);
  expect(idsOf((await readTable(lake.metadata(), undefined, "audit")).rows)).toEqual([1, 2]);
});

test("a record's file is stored beside its table", async () => {
  const staging = scratchFolder();
  writeFileSync(`${staging}/a`, "content");
  const lake = lakeIn({}, { AIRBYTE_STAGING_DIRECTORY: staging });
  await lake.sync(notes(), [fileLine("notes", `${staging}/a`, "docs/a.txt", 7)]);
  expect(readFileSync(`${lake.folder}/ns/notes/_files/docs/a.txt`, "utf8")).toBe("content");
});

test("a hint that is behind or missing is no commit, and is repaired", async () => {
  const lake = lakeIn();
  const hint = `${lake.folder}/ns/notes/metadata/version-hint.text`;
  await lake.sync(notes(), numbered(1));
  writeFileSync(hint, "1\n");
  await lake.sync(notes(), numbered(2));
  rmSync(hint);
  await lake.sync(notes(), []);
  expect([readFileSync(hint, "utf8"), idsOf(await lake.rows())]).toEqual(["3", [1, 2]]);
});

describe("when a stream's fields change", () => {
  test("no value is lost as one is added, removed and retyped, and the next overwrite takes the new type", async () => {
    const lake = lakeIn();
    await lake.sync(
      having({ id: "integer", gone: "string", size: "integer" }),
      records({ id: 1, gone: "g", size: 1 }),
    );
    const later = { id: "integer", size: "number", added: "boolean" };
    const { warnings } = await lake.sync(
      having(later),
      records({ id: 2, size: 2, added: true }, { id: 3, size: 2.5, stray: [1] }),
    );
    expect(warnings).toEqual([expect.stringContaining("its column size has the type long")]);
    expect(plain(await lake.rows())).toEqual([
      { id: 1n, gone: "g", size: 1n },
      { id: 2n, size: 2n, added: true },
      { id: 3n, [LEFTOVERS]: { size: "2.5", stray: "[1]" } },
    ]);

    const before = lake.metadata();
    await lake.sync(having(later, OVERWRITE), [...records({ id: 3, size: 2.5 }), ...DONE]);
    expect(columnsOf(lake.metadata())).toEqual({
      id: "long",
      gone: "string",
      size: "double",
      added: "boolean",
    });
    expect(fieldOf(lake.metadata(), "size")).toMatchObject({ id: before["last-column-id"] + 1 });
    expect(plain(await lake.rows())).toEqual([{ id: 3n, size: 2.5 }]);
  });

  test("a new field does not take over the column of one with a similar name", async () => {
    const lake = lakeIn();
    await lake.sync(having({ "a-b": "string" }), records({ "a-b": "old" }));
    await lake.sync(having({ a_b: "string", "a-b": "string" }), records({ a_b: "new", "a-b": "older" }));
    expect(plain(await lake.rows())).toEqual([{ a_b: "old" }, { a_b: "older", a_b_2: "new" }]);
  });

  test("another engine's columns are widened, made optional or left alone, and its own keys stay", async () => {
    const lake = lakeIn();
    const streams = having({ id: "integer", share: "number", price: "number" });
    await lake.sync(streams, []);
    lake.alter((table) => {
      Object.assign(fieldOf(table, "id"), { type: "int", required: true });
      Object.assign(fieldOf(table, "share"), { type: "float" });
      Object.assign(fieldOf(table, "price"), { type: "decimal(9,2)" });
      Object.assign(table, { "x-vendor": { kept: true } });
      fieldsOf(table).pop();
    });
    await lake.sync(streams, records({ share: 0.1, price: 9.99 }));
    expect(columnsOf(lake.metadata())).toEqual({ id: "long", share: "double", price: "decimal(9,2)" });
    expect(lake.metadata()).toMatchObject({ "x-vendor": { kept: true } });
    expect(fieldOf(lake.metadata(), "id")).toMatchObject({ required: false });
    expect(plain(await lake.rows())).toEqual([{ share: 0.1, [LEFTOVERS]: { price: "9.99" } }]);
  });

  test("a column that is dropped during a sync fails it, and the next sync stores the value", async () => {
    const lake = lakeIn();
    const run = lake.start(having({ id: "integer" }));
    await run.send(numbered(1));
    lake.alter((table) => fieldsOf(table).splice(4, 1));
    expect(await run.send(numbered(2))).toBe(false);
    expect((await run.end()).errors).toMatchObject([{ failure_type: "transient_error" }]);
    await lake.sync(having({ id: "integer" }), numbered(2));
    expect(plain(await lake.rows())).toEqual([{ id: 2n }, {}]);
  });
});

describe("a table that cannot be written safely", () => {
  const cases: [string, (table: TableMetadata) => unknown][] = [
    ["format version 1", (table) => Object.assign(table, { "format-version": 1 })],
    ["format version 3", (table) => Object.assign(table, { "format-version": 3 })],
    [
      "partitioned",
      (table) => table["partition-specs"][0]?.fields.push({ name: "id", transform: "identity" }),
    ],
    [
      "_airbyte_extracted_at has the type string",
      (table) => Object.assign(fieldOf(table, "_airbyte_extracted_at"), { type: "string" }),
    ],
    ["lacks the snapshot", (table) => table.snapshots.pop()],
  ];
  test.each(cases)("is refused and left as it is: %s", async (reason, change) => {
    const lake = lakeIn();
    await lake.sync(notes(), numbered(1));
    lake.alter(change);
    const files = readdirSync(lake.folder, { recursive: true });
    const run = await lake.write(notes(), [...numbered(2), stateLine("notes")]);
    expect(run.errors).toMatchObject([
      { failure_type: "config_error", message: expect.stringContaining(reason) },
    ]);
    expect([run.states, readdirSync(lake.folder, { recursive: true })]).toEqual([[], files]);
  });

  test("is a copy, whose upkeep would delete the original's files", async () => {
    const [original, copy] = [lakeIn(), lakeIn()];
    await original.sync(notes(), numbered(1));
    cpSync(original.folder, copy.folder, { recursive: true });
    expect((await copy.write(notes(), [])).errors[0]?.message).toContain(
      `was made in ${original.folder}/ns/notes`,
    );
  });

  test("belongs to another catalog", async () => {
    const lake = lakeIn();
    mkdirSync(`${lake.folder}/ns/notes/metadata`, { recursive: true });
    writeFileSync(`${lake.folder}/ns/notes/metadata/00000-1b2c.metadata.json`, "{}");
    expect((await lake.write(notes(), [])).errors[0]?.message).toContain("a table of another catalog");
  });

  test("has a file that is damaged or missing, which is named", async () => {
    const lake = lakeIn();
    await lake.sync(notes(DEDUPE), numbered(1));
    const [file = ""] = (await readTable(lake.metadata())).dataFiles;
    writeFileSync(file, "damaged");
    expect((await lake.write(notes(DEDUPE), numbered(1))).errors[0]?.message).toContain(
      `${file} cannot be read`,
    );
    rmSync(file);
    expect((await lake.write(notes(DEDUPE), numbered(1))).errors[0]?.message).toContain(
      `${file}, which is missing`,
    );
  });
});
