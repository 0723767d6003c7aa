// The built connector, killed or beset by faults or by another writer.
import { seeded } from "@gapless/testkit";
import { recordLineAt } from "@gapless/testkit/destination";
import { HMAC_CREDENTIAL, startGcs } from "@gapless/testkit/gcs";
import { bucketFiles, hintedMetadata, readTable } from "@gapless/testkit/iceberg";
import { expect, onTestFinished, test } from "vitest";
import { DEDUPE, DONE, idsOf, lakeIn, notes, numbered, OVERWRITE } from "./lake.ts";
import { dataOf, model, partsOf, type Version } from "./model.ts";

const TABLE = "gs://archive/lake/ns/notes";

const linesOf = (part: Version[]) =>
  part.map((version) => recordLineAt(version.at, "notes", dataOf(version)));

async function bucketLake(credential?: object) {
  const gcs = await startGcs();
  onTestFinished(() => gcs.close());
  const lake = lakeIn(
    { warehouse_location: "gs://archive/lake/", credential },
    { ...gcs.env, GAPLESS_RETRY_SECONDS: "30" },
  );
  const rows = async () =>
    gcs.bucket.objects.has("lake/ns/notes/metadata/version-hint.text")
      ? (await readTable(hintedMetadata(TABLE, bucketFiles(gcs)), bucketFiles(gcs))).rows
      : [];
  return { gcs, lake, rows, texts: async () => (await rows()).map(({ text }) => text).sort() };
}

test("killed before or after a request, a table is always the model's", async () => {
  const random = seeded(1);
  const { gcs, lake, texts } = await bucketLake(HMAC_CREDENTIAL);
  const parts = partsOf(random, 16);
  let [acknowledged, kills] = [0, 0];
  while (acknowledged < parts.length) {
    const run = lake.start(notes(DEDUPE));
    let requestsLeft = random.below(40 + 10 * acknowledged);
    gcs.fault = (request) => {
      if (requestsLeft-- !== 0) return undefined;
      kills += Number(run.child.kill("SIGKILL"));
      return random.below(2) === 0 ? gcs.loseReply(request) : "reset";
    };
    const last = Math.min(parts.length, acknowledged + 1 + random.below(5));
    while (acknowledged < last && (await run.send(linesOf(parts[acknowledged] ?? [])))) acknowledged++;
    expect((await run.end()).errors).toEqual([]);
    // The part that was under way is there whole, or not at all.
    expect([model(parts.slice(0, acknowledged)), model(parts.slice(0, acknowledged + 1))]).toContainEqual(
      await texts(),
    );
  }
  expect(await texts()).toEqual(model(parts));
  expect(kills).toBeGreaterThan(2);
});

test("an overwrite that is killed at each of its writes leaves the old rows or the new ones", async () => {
  const { gcs, lake, rows } = await bucketLake(HMAC_CREDENTIAL);
  await lake.sync(notes(), numbered(0));
  for (let step = 1, before = [0]; ; step++) {
    const run = lake.start(notes(OVERWRITE));
    let writes = 0;
    gcs.fault = (request) => {
      if (request.method !== "PUT" || ++writes !== step) return undefined;
      run.child.kill("SIGKILL");
      return gcs.loseReply(request);
    };
    const { exitCode } = await run.end([...numbered(step, step), ...DONE]);
    const after = idsOf(await rows());
    if (exitCode === 0) return expect([after, step > 8]).toEqual([[step, step], true]);
    // A run that died before the hint has committed, and the next one moves the hint for it.
    expect([before, [step, step], [step - 1, step - 1]]).toContainEqual(after);
    before = after;
  }
});

test.each([
  ["the JSON API", undefined],
  ["the XML API", HMAC_CREDENTIAL],
])("a table in a bucket takes every row once through faults of %s", async (_, credential) => {
  const random = seeded(7);
  const { gcs, lake, rows } = await bucketLake(credential);
  const faults = [503, 429, "reset", "html", "cut", "lost"] as const;
  let count = 0;
  gcs.fault = (request) => {
    if (random.below(12) > 0) return undefined;
    const fault = faults[count++ % faults.length];
    return fault === "lost" ? gcs.loseReply(request) : fault;
  };
  const run = lake.start(notes(DEDUPE));
  for (let id = 0; id < 9; id++)
    await run.send([...numbered(id, id + 1), recordLineAt(1, "notes", { text: "no key" })]);
  const { errors, warnings } = await run.end();
  expect([errors, warnings, count > 12]).toEqual([[], [], true]);
  expect(idsOf(await rows())).toEqual([...Array(10).fill(0), 1, 2, 3, 4, 5, 6, 7, 8, 9]);
});

test("two writers lose nothing, whether they append or deduplicate, while each merges files under the other", async () => {
  const [appended, deduplicated] = [lakeIn(), lakeIn()];
  const write = async (lake: typeof appended, streams: object[], parts: Version[][]) => {
    for (const some of [parts.slice(0, 9), parts.slice(9, 14), parts.slice(14)]) {
      const run = lake.start(streams);
      for (const part of some) await run.send(linesOf(part));
      const { errors, warnings } = await run.end();
      expect([errors, warnings]).toEqual([[], []]);
    }
  };
  const parts = partsOf(seeded(11), 60);
  const halves = [parts.slice(0, 30), parts.slice(30)];
  await Promise.all(halves.map((half) => write(appended, notes(), half)));
  await Promise.all(halves.map((half) => write(deduplicated, notes(DEDUPE), half)));
  const texts = async (lake: typeof appended) => (await lake.rows()).map(({ text }) => text).sort();
  expect(await texts(appended)).toEqual(
    parts
      .flat()
      .map(({ text }) => text)
      .sort(),
  );
  expect(await texts(deduplicated)).toEqual(model(parts));
});
