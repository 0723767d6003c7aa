import { globSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { HMAC_CREDENTIAL, startGcs } from "@gapless/testkit/gcs";
import { expect, type TestContext, test } from "vitest";
import { counts, fakeMachine, incremental } from "./fake-source.ts";
import { slackMachine } from "./fixture.ts";

const FAULTS = ["deleted", "cut", "altered"];

/** A stream for each kind of damage, with a record and a stored file each, until its state says that it is read. */
const SOURCE = {
  streams: FAULTS.map((name) => incremental(name, { is_file_based: true })),
  read: `for (const stream of ${JSON.stringify(FAULTS)}) {
    if (call.state?.includes(stream)) continue;
    const staging_file_url = process.env.AIRBYTE_STAGING_DIRECTORY + "/" + stream;
    fs.writeFileSync(staging_file_url, "the bytes of " + stream);
    const file_reference = { staging_file_url, source_file_relative_path: "in/file.txt" };
    say({ type: "RECORD", record: { stream, data: { id: 1, name: stream }, emitted_at: Date.now(), file_reference } });
    checkpoint(stream, { id: 1 });
  }`,
};

async function archiveIn({ onTestFinished }: TestContext, place: string, format: string) {
  const gcs = await startGcs();
  onTestFinished(gcs.close);
  const isFolder = place === "a folder";
  const destination = place === "the XML API" ? { credential: HMAC_CREDENTIAL } : {};
  const to = isFolder ? "out" : "gs://archive/out";
  const here = fakeMachine(SOURCE, { to, format, destination, files: true }, gcs.env);
  const keys = () =>
    isFolder ? globSync("out/**/*.*", { cwd: here.folder }) : [...gcs.bucket.objects.keys()];
  const bytesOf = (key: string) =>
    isFolder ? readFileSync(join(here.folder, key)) : gcs.bucket.get(key).bytes;
  const put = (key: string, bytes: Buffer) =>
    isFolder ? writeFileSync(join(here.folder, key), bytes) : gcs.bucket.put(key, bytes);
  const harm = {
    deleted: (key: string) => (isFolder ? rmSync(join(here.folder, key)) : gcs.bucket.objects.delete(key)),
    cut: (key: string) => put(key, bytesOf(key).subarray(0, -5)),
    altered: (key: string) =>
      put(key, Buffer.from(bytesOf(key).map((byte, at) => (at === 12 ? byte ^ 1 : byte)))),
  };
  return { ...here, isFolder, keys, bytesOf, harm };
}

const found = ({ damage }) => damage.map(({ stream, fault }) => `${stream} ${fault}`).sort();
const twice = (...faults: string[]) => faults.flatMap((fault) => [fault, fault]).sort();

test.concurrent.for([
  ...["jsonl", "csv", "avro", "parquet", "iceberg"].flatMap((format) => [
    [format, "a folder"],
    [format, "the XML API"],
  ]),
  ["jsonl", "the JSON API"],
])("verify finds each kind of damage to %s in %s, and its cure works", async ([format, place], context) => {
  const { sync, run, json, keys, bytesOf, harm, isFolder } = await archiveIn(context, place, format);
  await sync();
  const data = (stream: string) =>
    keys().filter((key) => new RegExp(`^out/(acme/)?${stream}/(?!metadata)`).test(key));
  for (const stream of FAULTS) {
    expect(data(stream)).toHaveLength(2);
    for (const key of data(stream)) harm[stream](key);
  }

  const all = twice("altered altered", "cut resized", "deleted missing");
  const listed = await run("verify", "c.yaml", "--json");
  // A bucket tells checksums, and a folder does not.
  const shown = isFolder ? twice("cut resized", "deleted missing") : all;
  expect([listed.code, found(JSON.parse(listed.stdout))]).toEqual([1, shown]);
  const deep = await json("verify", "c.yaml", "--deep");
  expect([found(deep), deep.cure]).toEqual([all, expect.stringContaining('"gapless sync --reread c.yaml"')]);

  const cured = await sync("--reread");
  expect([cured.errors, counts(cured)]).toEqual([[], { deleted: 1, cut: 1, altered: 1 }]);
  expect(await run("verify", "c.yaml", "--deep")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("Sound"),
  });
  for (const stream of FAULTS)
    expect(String(bytesOf(data(stream).find((key) => key.endsWith(".txt"))))).toBe(`the bytes of ${stream}`);
  expect(keys().filter((key) => key.startsWith("out/_gapless/damaged/"))).toHaveLength(4);
});

test.concurrent.for([
  ["jsonl", "channel_messages"],
  ["iceberg", "slack/channel_messages"],
])(
  "in %s, a stream whose folder was deleted is named until it is read again",
  async ([format, folder], context) => {
    const { run, json, out } = await slackMachine(context, 5, { format, streams: ["channel_messages"] });
    await run("sync", "slack.yaml");
    expect((await run("verify", "slack.yaml")).code).toBe(0);
    rmSync(join(out, folder), { recursive: true });
    expect((await json("sync", "slack.yaml")).warnings).toEqual([
      expect.stringMatching(/"channel_messages".*--reread/),
    ]);
    expect(await run("verify", "slack.yaml")).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/channel_messages.*(missing|gone).*--reread/s),
    });
    expect(await run("status", "slack.yaml", "--check")).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('"channel_messages" is not whole'),
    });
    expect(counts(await json("sync", "slack.yaml", "--reread"))).toEqual({ channel_messages: 5 });
    expect((await run("verify", "slack.yaml")).code).toBe(0);
  },
);

test.concurrent("an archive without a record gains one, in which a part that was cut before still shows", async (context) => {
  const { sync, run, json, folder, keys, bytesOf, harm } = await archiveIn(context, "a folder", "jsonl");
  await sync();
  rmSync(join(folder, "out/_gapless/files.json"));
  harm.cut(keys().find((key) => /^out\/cut\/\d/.test(key)));
  const unrecorded = await json("verify", "c.yaml");
  expect([found(unrecorded), unrecorded.warnings]).toEqual([
    ["cut unreadable"],
    [expect.stringContaining("no record")],
  ]);

  const contents = () => keys().flatMap((key) => (key.includes("_gapless") ? [] : [[key, bytesOf(key)]]));
  const before = contents();
  await sync();
  expect(contents()).toEqual(before);
  harm.deleted("out/deleted/_files/in/file.txt");
  expect((await sync()).warnings).toEqual([expect.stringMatching(/"deleted".*file.txt is missing/)]);
  const recorded = await json("verify", "c.yaml", "--deep");
  expect([recorded.files, found(recorded)]).toEqual([6, ["cut unreadable", "deleted missing"]]);
  expect(await run("compact", "c.yaml")).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/passed over 1 missing or damaged part, such as cut\//),
  });
});

test.concurrent.for(["state", "schemas", "files", "runs"])(
  "an emptied %s.json is named, with what to do and what that costs",
  async (name) => {
    const { sync, put, folder } = fakeMachine({
      read: 'record("items", { id: 1 }); checkpoint("items", { id: 1 })',
    });
    await sync();
    put(`out/_gapless/${name}.json`, "");
    expect((await sync()).errors).toEqual([
      expect.stringMatching(
        `_gapless/${name}.json is damaged: it is empty. Restore an earlier copy, or delete it. \\w.{30}`,
      ),
    ]);
    rmSync(join(folder, `out/_gapless/${name}.json`));
    expect((await sync()).outcome).toBe("succeeded");
  },
);
