// An archive that `gapless sync` fills from a stand-in with files, in a folder or in a bucket.
import { hash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, type TestContext } from "vitest";
import { machine } from "../../packages/cli/test/fixture.ts";
import { startGcs } from "../../packages/testkit/src/gcs/index.ts";
import { type FileService, scratchFolder, seeded } from "../../packages/testkit/src/index.ts";

export type Place = "folder" | "bucket";

const FILES = "file_contents/_files/";

export async function archiveOf(
  { onTestFinished }: TestContext,
  [source, start]: [string, () => Promise<FileService>],
  place: Place,
) {
  const [service, gcs] = await Promise.all([start(), startGcs()]);
  onTestFinished(() => service.close());
  onTestFinished(gcs.close);
  const temporary = scratchFolder();
  const here = machine({ ...service.env, ...gcs.env, GAPLESS_RETRY_SECONDS: "1", TMPDIR: temporary });
  const added = new Map<string, Buffer>();
  const downloads: string[] = [];
  const random = seeded(1);

  function objects(): Map<string, Buffer> {
    if (place === "bucket")
      return new Map([...gcs.bucket.objects].map(([key, { bytes }]) => [key.slice("out/".length), bytes]));
    const root = join(here.folder, "out");
    const entries = readdirSync(root, { recursive: true, withFileTypes: true });
    const paths = entries
      .filter((entry) => entry.isFile() && !entry.name.startsWith(".gapless-"))
      .map((entry) => join(entry.parentPath, entry.name));
    return new Map(paths.map((path) => [relative(root, path), readFileSync(path)]));
  }

  const records = () =>
    [...objects()]
      .filter(([key]) => /^file_contents\/[^/]+\.jsonl\.gz$/.test(key))
      .flatMap(([, bytes]) => String(gunzipSync(bytes)).trim().split("\n"))
      .map((line) => JSON.parse(line)._airbyte_data);

  const stored = () => new Map([...objects()].filter(([key]) => key.startsWith(FILES)));

  const archive = {
    ...here,
    service,
    temporary,
    /** The name of each file whose download has begun, in order. */
    downloads,
    beforeDownload: undefined as FileService["onDownload"],
    records,
    stored,
    add(name: string, size = 1000 + random.below(5000)): void {
      added.set(name, Buffer.from(Uint8Array.from({ length: size }, () => random.below(256))));
      service.addFile(name, added.get(name) as Buffer);
    },
    connect(connection: object = { files: true }, config: object = {}): void {
      here.write("source.yaml", {
        source,
        config: { ...service.config, max_requests_per_second: 0, ...config },
        streams: [service.messageStream],
        to: place === "bucket" ? "gs://archive/out" : "out",
        ...connection,
      });
    },
    sync: (...flags: string[]) => here.json("sync", "source.yaml", ...flags),
    /** Exactly these files are stored, byte for byte, and each has a record that leads to it. */
    expectStored(names: string[] = [...added.keys()]): void {
      const digest = (bytes: Buffer | undefined) =>
        bytes && `${hash("sha256", bytes, "hex")} ${bytes.length}`;
      const wanted = names.map((name) => digest(added.get(name))).sort();
      const files = stored();
      expect([...files.values()].map(digest).sort()).toEqual(wanted);
      const withPath = records().filter(({ path }) => path);
      for (const { path, sha256, size } of withPath)
        expect(digest(files.get(FILES + path))).toBe(`${sha256} ${size}`);
      expect(new Set(withPath.map(({ path }) => path)).size).toBe(names.length);
    },
  };
  service.onDownload = (name) => {
    downloads.push(name);
    return archive.beforeDownload?.(name);
  };
  archive.connect();
  return archive;
}
