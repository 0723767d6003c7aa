import { scratchFolder } from "@gapless/testkit";
import { startGcs } from "@gapless/testkit/gcs";
import { expect, test, vi } from "vitest";
import { destinationOf } from "../destination.ts";
import { isStillThere } from "./earlier-tables.ts";

test("a table in a bucket is there while any of its files is, and where the bucket cannot be listed", async (context) => {
  const gcs = await startGcs();
  context.onTestFinished(gcs.close);
  vi.stubEnv("STORAGE_EMULATOR_HOST", gcs.url);
  context.onTestFinished(() => void vi.unstubAllEnvs());
  const bucket = await destinationOf("gs://archive/lake", undefined, {}).open();
  await bucket.write("slack/users_2/data/rows.parquet", Buffer.from("rows"), null);
  const destination = destinationOf(scratchFolder(), undefined, {});
  const archive = { destination, store: await destination.open() };

  expect(await isStillThere(archive, "gs://archive/lake/slack/users_2")).toBe(true);
  expect(await isStillThere(archive, "gs://archive/lake/slack/users")).toBe(false);
  expect(await isStillThere(archive, "gs://unknown/lake/slack/users")).toBe(true);
});
