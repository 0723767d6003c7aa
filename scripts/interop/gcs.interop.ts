// destination-gcs between programs that we did not write.
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import {
  configured,
  jsonlRecords,
  linesOf,
  recordLine,
  stateLine,
} from "../../packages/testkit/src/destination/index.ts";
import {
  finished,
  runConnector,
  scratchFolder,
  startConnector,
  Transcript,
} from "../../packages/testkit/src/index.ts";
import { TOOLS } from "./pinned-tools.ts";
import { freePort } from "./tools.ts";

const PLACE = { gcs_bucket_name: "archive", gcs_bucket_path: "landing" };
/** Large enough for several chunks, or parts, of an upload. */
const LARGE = Array.from({ length: 20 }, () => ({ text: randomBytes(750_000).toString("base64") }));

/** Starts a server on a free loopback port, for the rest of the test, and gives its origin. */
async function startServer(start: (port: string) => ChildProcess): Promise<string> {
  const port = await freePort();
  const origin = `http://127.0.0.1:${port}`;
  const server = start(String(port));
  onTestFinished(() => void server.kill("SIGKILL"));
  for (let tries = 0; tries < 300; tries++) {
    if (await fetch(origin).catch(() => undefined)) return origin;
    await setTimeout(100);
  }
  throw new Error("The server did not start.");
}

async function download(url: string): Promise<Buffer> {
  return Buffer.from(await (await fetch(url)).arrayBuffer());
}

async function startFakeGcs(): Promise<{ origin: string; records(prefix: string): Promise<unknown[]> }> {
  const program = await TOOLS.fakeGcsServer();
  const data = scratchFolder();
  mkdirSync(join(data, "archive"));
  const flags = ["-scheme", "http", "-host", "127.0.0.1", "-backend", "memory", "-data", data];
  const origin = await startServer((port) => spawn(program, [...flags, "-port", port], { stdio: "ignore" }));
  const objects = `${origin}/storage/v1/b/archive/o`;
  return {
    origin,
    async records(prefix) {
      const { items = [] }: { items?: { name: string }[] } = JSON.parse(
        String(await download(`${objects}?prefix=${prefix}`)),
      );
      const files = await Promise.all(
        items.map(({ name }) => download(`${objects}/${encodeURIComponent(name)}?alt=media`)),
      );
      return files.flatMap(jsonlRecords);
    },
  };
}

test("Airbyte's faker, piped into fake-gcs-server twice, leaves each record of the second run once", async () => {
  const [bin, gcs] = await Promise.all([TOOLS.faker(), startFakeGcs()]);
  const [faker, folder] = [join(bin, "source-faker"), scratchFolder()];
  const [sourceConfig, catalogFile] = [join(folder, "config.json"), join(folder, "catalog.json")];
  writeFileSync(
    sourceConfig,
    JSON.stringify({ count: 300, seed: 1, parallelism: 1, records_per_slice: 100 }),
  );
  const discovered = new Transcript(
    execFileSync(faker, ["discover", "--config", sourceConfig], { encoding: "utf8" }),
    "",
    0,
  );
  const streams = discovered.messages.flatMap(({ catalog }) => catalog?.streams ?? []);
  const catalog = {
    streams: streams.map((stream) => ({
      stream,
      sync_mode: "incremental",
      destination_sync_mode: "overwrite",
    })),
  };
  writeFileSync(catalogFile, JSON.stringify(catalog));
  const config = { ...PLACE, credential: { credential_type: "APPLICATION_DEFAULT" } };
  const invocation = { config, catalog, env: { STORAGE_EMULATOR_HOST: gcs.origin } };
  expect((await runConnector("destination-gcs", "check", invocation)).connectionStatus).toEqual({
    status: "SUCCEEDED",
  });
  expect(streams.map(({ name }) => name).sort()).toEqual(["products", "purchases", "users"]);

  for (let run = 0; run < 2; run++) {
    const source = spawn(faker, ["read", "--config", sourceConfig, "--catalog", catalogFile], {
      stdio: ["ignore", "pipe", "ignore"],
    });
    const destination = startConnector("destination-gcs", "write", invocation);
    const printed: Buffer[] = [];
    source.stdout.on("data", (chunk: Buffer) => printed.push(chunk)).pipe(destination.stdin);
    const written = await finished(destination);
    const sent = new Transcript(Buffer.concat(printed).toString(), "", 0);
    expect([written.exitCode, written.errors, written.warnings]).toEqual([0, [], []]);
    expect(written.states.map(({ destinationStats: _added, ...state }) => state)).toEqual(sent.states);
    expect(sent.records("users")).toHaveLength(300);
    for (const { name } of streams) expect(await gcs.records(`landing/${name}/`)).toEqual(sent.records(name));
  }
});

test("an upload of several chunks arrives whole in fake-gcs-server", async () => {
  const gcs = await startFakeGcs();
  const written = await runConnector("destination-gcs", "write", {
    config: { ...PLACE, credential: { credential_type: "APPLICATION_DEFAULT" } },
    catalog: { streams: [configured("large")] },
    stdin: linesOf(LARGE.map((data) => recordLine("large", data))),
    env: { STORAGE_EMULATOR_HOST: gcs.origin },
  });
  expect([written.errors, await gcs.records("")]).toEqual([[], LARGE]);
});

test("s3rver accepts our signatures and multipart uploads, and refuses a wrong secret", async () => {
  const program = join(await TOOLS.s3rver(), "@20minutes/s3rver/lib/s3rver.js");
  const options = {
    address: "127.0.0.1",
    silent: true,
    directory: scratchFolder(),
    configureBuckets: [{ name: "archive" }],
  };
  const origin = await startServer((port) => {
    const script = `import(${JSON.stringify(program)}).then((m) => new m.default(${JSON.stringify({ ...options, port: Number(port) })}).run())`;
    return spawn(process.execPath, ["-e", script], { stdio: "inherit" });
  });
  // s3rver signs quotes and brackets in a query unescaped, and escapes an ampersand twice in a listing.
  const name = "a b+c=d@e";
  const write = (hmac_key_secret: string, records: object[]): Promise<Transcript> =>
    runConnector("destination-gcs", "write", {
      config: {
        ...PLACE,
        credential: { credential_type: "HMAC_KEY", hmac_key_access_id: "S3RVER", hmac_key_secret },
      },
      catalog: { streams: [configured(name, { destination_sync_mode: "overwrite" })] },
      stdin: linesOf([...records.map((data) => recordLine(name, data)), stateLine(name)]),
      env: { STORAGE_EMULATOR_HOST: origin, GAPLESS_RETRY_SECONDS: "5" },
    });
  expect((await write("S3RVER", [{ small: true }])).errors).toEqual([]);
  expect((await write("S3RVER", LARGE)).errors).toEqual([]);
  expect((await write("not-the-secret", [{}])).errors[0]?.message).toMatch(/refused the HMAC key/);
  const files = [...String(await download(`${origin}/archive`)).matchAll(/\/(\d{4}_[\w.]+)<\/Key>/g)];
  const folder = `${origin}/archive/landing/${encodeURIComponent(name.replace(" ", "_"))}`;
  expect(files).toHaveLength(1);
  expect(jsonlRecords(await download(`${folder}/${files[0]?.[1]}`))).toEqual(LARGE);
});
