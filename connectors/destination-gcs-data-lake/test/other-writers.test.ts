// Files that only other engines write. They are committed here with the table layer's own functions.
import { Secrets } from "@gapless/core";
import { LeafWriter } from "@gapless/formats/parquet";
import {
  addSnapshot,
  CONTENT,
  commit,
  currentSchema,
  headOf,
  LakeConfig,
  openLake,
  PARQUET,
  storeDataFile,
  Table,
} from "@gapless/iceberg";
import { listTable } from "@gapless/testkit/iceberg";
import { expect, test } from "vitest";
import { DEDUPE, DONE, idsOf, lakeIn, notes, numbered, OVERWRITE } from "./lake.ts";

/** Adds a file with the one row `id = 1`. */
async function addFile(
  lake: ReturnType<typeof lakeIn>,
  { hasIds = true, ...described }: Record<string, unknown>,
) {
  const config = LakeConfig.parse({
    warehouse_location: lake.folder,
    namespace: "ns",
    catalog_type: { catalog_type: "FILESYSTEM" },
  });
  const { catalog, stores } = openLake(config, new Secrets());
  const name = { namespace: "ns", name: "notes" };
  const table = new Table(catalog, stores, name, (await catalog.load(name)) ?? expect.unreachable());
  const schema = currentSchema(table.metadata);
  const ids = new Map(hasIds ? schema.fields.map((field) => [field.name, field.id]) : []);
  const writer = await LeafWriter.open(
    [{ field: "id", name: "id", type: { kind: "integer" } }],
    ids,
    PARQUET,
  );
  writer.leaves[0]?.addValue(1n, 0);
  writer.endRow();
  const added = [{ ...(await storeDataFile(table, 0n, writer.finish())), ...described }];
  await commit(table, (draft) =>
    addSnapshot(draft, {
      branch: "main",
      parent: headOf(draft.base, "main"),
      schema,
      operation: "overwrite",
      added,
      removed: [],
    }),
  );
}

async function appendMany(lake: ReturnType<typeof lakeIn>) {
  const run = lake.start(notes());
  for (let id = 0; id < 8; id++) await run.send(numbered(id));
  return run.end();
}

test.each([
  ["equality deletes", { content: CONTENT.equalityDeletes, equality_ids: [1] }],
  ["only Parquet", { file_format: "ORC" }],
  ["no field ids", { hasIds: false }],
])(
  "deduplication is refused with the reason '%s', appending leaves that file alone, and an overwrite cures it",
  async (reason, file) => {
    const lake = lakeIn();
    await lake.sync(notes(), numbered(1));
    await addFile(lake, file);
    const before = await listTable(lake.metadata());
    const refused = await lake.write(notes(DEDUPE), [...numbered(1), ...DONE]);
    expect([refused.states, refused.errors]).toMatchObject([
      [],
      [{ failure_type: "config_error", message: expect.stringContaining(reason) }],
    ]);

    const { warnings } = await appendMany(lake);
    expect(warnings).toEqual(reason === "no field ids" ? [expect.stringContaining("are not merged")] : []);
    const { reached, listed } = await listTable(lake.metadata());
    // A file that is older than an equality delete would escape it by being rewritten.
    const untouched = reason === "equality deletes" ? before.listed : before.listed.slice(-1);
    expect(reached).toEqual(expect.arrayContaining(untouched.map(({ file_path }) => file_path)));
    expect(listed).toHaveLength(untouched.length + 1);

    await lake.sync(notes(OVERWRITE), [...numbered(2), ...DONE]);
    await lake.sync(notes(DEDUPE), numbered(2));
    expect(idsOf(await lake.rows())).toEqual([2]);
  },
);
