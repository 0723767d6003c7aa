// Every source and destination-gcs under PyAirbyte, Airbyte's own client.
import { type ChildProcess, spawn } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { afterAll, beforeAll, expect, test } from "vitest";
import { recordsInObject } from "../../packages/testkit/src/conformance/crash.ts";
import { startGcs } from "../../packages/testkit/src/gcs/index.ts";
import { executableOf, scratchFolder, seeded } from "../../packages/testkit/src/index.ts";
import { SERVICES } from "../services.ts";
import { TOOLS } from "./pinned-tools.ts";

let python: ChildProcess;
let answers: AsyncIterator<string>;

beforeAll(async () => {
  const bin = await TOOLS.pyairbyte();
  const cwd = scratchFolder();
  python = spawn(join(bin, "python"), [join(import.meta.dirname, "pyairbyte.py")], {
    cwd,
    env: { ...process.env, HOME: cwd, TMPDIR: cwd, AIRBYTE_OFFLINE_MODE: "1", DO_NOT_TRACK: "1" },
    stdio: ["pipe", "ignore", "ignore", "pipe"],
  });
  answers = createInterface({ input: python.stdio[3] as Readable })[Symbol.asyncIterator]();
});
afterAll(() => void python.kill());

async function ask(job: object): Promise<unknown> {
  python.stdin?.write(`${JSON.stringify(job)}\n`);
  const { result, error } = JSON.parse((await answers.next()).value ?? '{"error":"Python ended."}');
  if (error) throw new Error(error);
  return result;
}

/** An executable that points a connector at its stand-in, and keeps a copy of all that it prints. */
function logged(connector: string, env: Record<string, string>, log: string): string {
  const path = join(scratchFolder(), connector);
  const exports = Object.entries(env).map(([name, value]) => `export ${name}='${value}'\n`);
  const run = `'${process.execPath}' '${executableOf(connector)}' "$@" | tee -a '${log}'`;
  writeFileSync(path, `#!/bin/bash\nset -o pipefail\n${exports.join("")}${run}\n`, { mode: 0o755 });
  return path;
}

test.for(Object.entries(SERVICES))(
  "%s is checked, read, read again, and written to a bucket",
  async ([name, start], { onTestFinished }) => {
    const [service, gcs] = [await start(60), await startGcs()];
    onTestFinished(async () => void (await Promise.all([service.close(), gcs.close()])));
    const logs = ["source", "destination"].map((side) => join(scratchFolder(), side));
    const [sourceLog = "", destinationLog = ""] = logs;
    const source = {
      name: `source-${name}`,
      config: service.config,
      executable: logged(`source-${name}`, service.env, sourceLog),
    };
    const { stream } = service;

    const before = service.current().size;
    expect(await ask({ do: "read", ...source, streams: "*" })).toMatchObject({ rows: { [stream]: before } });
    service.add("a new one", seeded(2));
    service.wait?.();
    // A reply brings its parent along.
    const second = { read: expect.toBeOneOf([1, 2]), rows: { [stream]: before + 1 } };
    expect(await ask({ do: "read", ...source, streams: [stream] })).toEqual(second);

    const config = {
      gcs_bucket_name: gcs.bucket.name,
      gcs_bucket_path: "x",
      credential: { credential_type: "APPLICATION_DEFAULT" },
    };
    const destination = { config, executable: logged("destination-gcs", gcs.env, destinationLog) };
    await ask({ do: "write", ...source, streams: [stream], destination });
    const stored = [...gcs.bucket.objects].flatMap(([key, { bytes }]) => recordsInObject(key, bytes));
    expect(new Map(stored.map(service.identify))).toEqual(service.current());

    const kinds = ["CONNECTION_STATUS", "SPEC", "STATE"];
    expect(await ask({ do: "validate", log: sourceLog })).toEqual(
      expect.arrayContaining([...kinds, "CATALOG", "RECORD", "TRACE"]),
    );
    expect(await ask({ do: "validate", log: destinationLog })).toEqual(
      expect.arrayContaining(["CONNECTION_STATUS", "STATE"]),
    );
  },
);
