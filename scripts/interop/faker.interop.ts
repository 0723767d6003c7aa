// Airbyte's own source-faker, named by its path in a connection file.
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { queryViews } from "../../packages/cli/test/archives.ts";
import { counts } from "../../packages/cli/test/fake-source.ts";
import { machine } from "../../packages/cli/test/fixture.ts";
import { scratchFolder } from "../../packages/testkit/src/index.ts";
import { TOOLS } from "./pinned-tools.ts";

// Python loads this at its start. It notes each process, and notes and refuses each use of the network.
const NETWORK_GUARD = `
import os, sys
def note(text):
    with open(os.path.join(os.path.dirname(__file__), "events"), "a") as file:
        print(text, file=file)
def guard(event, args):
    if event in ("socket.connect", "socket.sendto", "socket.sendmsg", "socket.getaddrinfo", "socket.gethostbyname"):
        note(event)
        raise OSError("the network is closed to this test")
sys.addaudithook(guard)
note("started")
`;

test("source-faker is set up, synced twice and queried, and never uses the network", async () => {
  const bin = await TOOLS.faker();
  const guard = scratchFolder();
  writeFileSync(join(guard, "sitecustomize.py"), NETWORK_GUARD);
  const events = () => [...new Set(readFileSync(join(guard, "events"), "utf8").trim().split("\n"))];
  const env = { PYTHONPATH: guard, PYTHONDONTWRITEBYTECODE: "", DO_NOT_TRACK: "1" };
  const { run, json } = machine(env);

  const settings = ["count=50", "seed=1", "always_updated=false", "parallelism=1"];
  const made = await run("init", join(bin, "source-faker"), ...settings.flatMap((each) => ["--set", each]));
  expect(made).toMatchObject({ code: 0, stderr: expect.stringContaining("Wrote faker.yaml") });

  const [first, second] = [await json("sync", "faker.yaml"), await json("sync", "faker.yaml")];
  for (const summary of [first, second])
    expect(summary).toMatchObject({ outcome: "succeeded", warnings: [] });
  expect(counts(first)).toEqual({ products: 50, users: 50, purchases: 50 });
  expect(counts(second)).toEqual({ products: 0, users: 0, purchases: 0 });
  expect((await json("status", "faker.yaml")).streams).toMatchObject(
    ["products", "users", "purchases"].map((name) => ({ name, has_state: true, status: "complete" })),
  );

  const rows = await queryViews((await run("views", "faker.yaml")).stdout, [
    "SELECT concat_ws('|', count(*), min(id), max(id), count(address.city), typeof(min(created_at))) FROM users",
    "SELECT count(*)::TEXT FROM purchases JOIN users ON users.id = user_id",
  ]);
  expect(rows).toEqual([["50|1|50|50|TIMESTAMP WITH TIME ZONE"], ["50"]]);

  expect(events()).toEqual(["started"]);
  const probe = "import socket; socket.socket().connect(('127.0.0.1', 1))";
  spawnSync(join(bin, "python"), ["-c", probe], { env });
  expect(events()).toEqual(["started", "socket.connect"]);
});
