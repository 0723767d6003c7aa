import { globSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { openStore } from "@gapless/storage";
import { scratchFolder } from "@gapless/testkit";
import { expect, test } from "vitest";
import { takeLease } from "../lease.ts";
import { readRuns, startRun } from "../runs.ts";
import { FileRecord } from "./record.ts";

test("stored files move into pages, so that what each sync opens stays small", async () => {
  const folder = scratchFolder();
  const store = await openStore({ destination_path: folder });
  const file = (index: number, size = 1) => ({
    stream: "s",
    key: `s/_files/${index}`,
    size,
    crc32c: "AAAAAA==",
  });
  const record = await FileRecord.open(store);
  record.content.files.push(...Array.from({ length: 10_010 }, (_, index) => file(index)), file(7, 2));
  await record.save();
  expect(statSync(join(folder, "_gapless/files.json")).size).toBeLessThan(2000);

  const reopened = await FileRecord.open(store);
  const lease = await takeLease(store, "sync");
  await reopened.forgetFiles((key) => key === file(3).key);
  await reopened.remove([], lease);
  await lease.release();
  const files = await (await FileRecord.open(store)).storedFiles();
  expect([files.length, files.slice(2, 4), files[6]]).toEqual([10_009, [file(2), file(4)], file(7, 2)]);
  const pages = globSync(join(folder, "_gapless/files/*"));
  expect(pages).toHaveLength(5);
  rmSync(pages[0]);
  await expect(reopened.storedFiles()).rejects.toThrow(/is missing. Restore it/);
});

test("the history of runs is bounded, and the last success outlasts its run", async () => {
  const store = await openStore({ destination_path: scratchFolder() });
  const lease = await takeLease(store, "sync");
  for (let index = 0; index <= 105; index++) {
    const errors = index === 0 ? [] : [`error ${index}`];
    await (await startRun(store, lease, new Date())).end({
      outcome: index === 0 ? "succeeded" : "failed",
      records: 0,
      errors,
    });
  }
  await lease.release();
  const { runs, last_success, last_error } = await readRuns(store);
  expect([runs.length, runs[0].errors, typeof last_success, last_error.message]).toEqual([
    100,
    ["error 6"],
    "string",
    "error 105",
  ]);
});
