import { randomBytes } from "node:crypto";
import { readdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { scratchFolder } from "@gapless/testkit";
import { configured, recordLine, writeLocally } from "@gapless/testkit/destination";
import { expect, test } from "vitest";
import { query, readAvro } from "./readers.ts";

test("a key is namespace, stream, date, start time and part", async () => {
  const streams = [configured("users"), configured("users", { namespace: "spécial ns" })];
  const { files } = await writeLocally(streams, [
    recordLine("users", {}),
    recordLine("users", {}, "spécial ns"),
  ]);
  const startedAt = Number(/_(\d{13})_/.exec(files[0] ?? "")?.[1]);
  const name = `${new Date(startedAt).toISOString().slice(0, 10).replaceAll("-", "_")}_${startedAt}_0.jsonl.gz`;
  expect(files).toEqual([`special_ns/users/${name}`, `users/${name}`]);
});

test("no stream's name leads outside the folder, or into another stream's", async () => {
  const names = [
    "../up",
    "..",
    "a/../../up",
    "/etc/x",
    "..\\up",
    "",
    "\0",
    "．．/up",
    "用户",
    "订单",
    "a b",
    "a_b",
    "n".repeat(999),
  ];
  const parent = scratchFolder();
  const { run, files } = await writeLocally(
    names.map((name) => configured(name, { namespace: ".." })),
    names.map((name) => recordLine(name, {}, "..")),
    {},
    join(parent, "inside"),
  );
  expect([run.errors, readdirSync(parent)]).toEqual([[], ["inside"]]);
  expect(new Set(files.map(dirname)).size).toBe(names.length);
});

test.each([
  ["{sync_id}_{part_number}{format_extension}", ["s/v7/7_0.csv.gz", "s/v7/7_1.csv.gz"]],
  ["all{format_extension}", ["s/v7/all-1.csv.gz", "s/v7/all.csv.gz"]],
])("a second run under the pattern %s replaces no file", async (file_name_pattern, expected) => {
  const config = {
    format: "CSV",
    gcs_path_format: "${NAMESPACE}/${STREAM_NAME}/v${SYNC_ID}/",
    file_name_pattern,
  };
  const folder = scratchFolder();
  const sync = () => writeLocally([configured("s", { sync_id: 7 })], [recordLine("s", {})], config, folder);
  await sync();
  expect((await sync()).files).toEqual(expected);
});

test.each(["JSONL", "CSV", "Avro", "Parquet"])(
  "%s parts roll at the size limit, and their rows add up",
  async (format) => {
    const lines = Array.from({ length: 6000 }, () =>
      recordLine("s", { text: randomBytes(400).toString("base64") }),
    );
    const schema = { properties: { text: { type: "string" } } };
    const { folder, files } = await writeLocally([configured("s", { schema })], lines, {
      format,
      max_file_size_mb: 1,
    });
    const paths = files.map((file) => join(folder, file));
    const sizes = paths.map((path) => statSync(path).size / 2 ** 20);
    expect(files.map((file) => Number(/_(\d+)\./.exec(file)?.[1]))).toEqual([...files.keys()]);
    expect(Math.max(...sizes)).toBeLessThanOrEqual(1);
    expect(Math.min(...sizes.slice(0, -1))).toBeGreaterThan(0.8);
    const rows = await Promise.all(
      paths.map((path) =>
        format === "Avro" ? readAvro(path) : query(`select _airbyte_ab_id from '${path}'`),
      ),
    );
    expect(new Set(rows.flat().map((row) => row._airbyte_ab_id)).size).toBe(lines.length);
  },
);
