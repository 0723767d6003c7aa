// What is left of an erased person in a table, as pyiceberg reads it at every snapshot.

import { expect, test } from "vitest";
import {
  OTHERS_TEXTS,
  THEIR_WORD,
  tracesIn,
  workspaceWithLeaver,
} from "../../packages/cli/test/erasing/workspace.ts";
import { scratchFolder } from "../../packages/testkit/src/index.ts";
import { callPython, startRestServer } from "./iceberg-tools.ts";

test.for(["a folder", "the REST server"])(
  "in %s, no snapshot that remains has the person",
  async (kind, context) => {
    const server = kind === "a folder" ? undefined : await startRestServer(scratchFolder());
    context.onTestFinished(() => server?.close());
    const destination = server && { catalog_type: { catalog_type: "REST", server_uri: server.uri } };
    const { run, forget, sync, out, channel, leaver, stayer } = await workspaceWithLeaver(context, {
      format: "iceberg",
      destination,
    });
    const jobOf = (name: string) =>
      server ? { uri: server.uri, name: `slack.${name}` } : { folder: `${out}/slack/${name}` };
    const read = () =>
      Promise.all(["threads", "users", "file_contents"].map((name) => callPython("snapshots", jobOf(name))));
    const isTheirs = (row: object) =>
      tracesIn([{ path: "", text: JSON.stringify(row).toLowerCase() }], leaver).length > 0;
    const current = (tables) => tables.flatMap((snapshots) => snapshots.at(-1));

    const before = await read();
    expect(before.map((snapshots) => snapshots.every((rows) => rows.some(isTheirs)))).toEqual([
      true,
      true,
      true,
    ]);
    expect((await forget("--yes")).code).toBe(0);
    const after = await read();
    expect(after.flat(2).filter(isTheirs)).toEqual([]);
    expect(current(after)).toEqual(expect.arrayContaining(current(before).filter((row) => !isTheirs(row))));
    expect(
      after[0].map((rows) =>
        rows
          .map(({ text }) => text)
          .filter(Boolean)
          .sort(),
      ),
    ).toEqual([OTHERS_TEXTS.toSorted()]);

    channel.post(`${THEIR_WORD} again`, Date.now(), { user: leaver });
    channel.post("Later", Date.now(), { user: stayer });
    await sync();
    expect((await run("sync", "slack.yaml", "--reread")).code).toBe(0);
    const later = await read();
    expect(later.flat(2).filter(isTheirs)).toEqual([]);
    expect([later[0].length > 2, current(later).some(({ text }) => text === "Later")]).toEqual([true, true]);
    expect((await run("verify", "slack.yaml", "--deep")).code).toBe(0);
  },
);
