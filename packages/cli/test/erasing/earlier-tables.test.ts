// An archive that has gone from tables to files. Its tables stay where they are, with the person in them.
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "@gapless/testkit";
import { startCatalog } from "@gapless/testkit/iceberg";
import { expect, test } from "vitest";
import { contentsOf } from "./contents.ts";
import { tracesIn, workspaceWithLeaver } from "./workspace.ts";

async function backToFiles(context, place: string) {
  const warehouse = scratchFolder();
  const catalog = place === "under a catalog" ? await startCatalog("POLARIS", warehouse) : undefined;
  if (catalog) context.onTestFinished(catalog.close);
  const destination = catalog && { ...catalog.config, warehouse_location: warehouse };
  const here = await workspaceWithLeaver(context, { format: "iceberg", destination });
  here.write("slack.yaml", { ...here.file, format: "jsonl", destination: undefined });
  await here.sync();
  return {
    ...here,
    tables: join(catalog ? warehouse : here.out, catalog?.config.namespace ?? "slack"),
    traces: async () =>
      tracesIn([...(await contentsOf(warehouse)), ...(await contentsOf(here.out))], here.leaver),
  };
}

const PLACES = ["in the archive", "under a catalog"];

test.concurrent.for(PLACES)(
  "earlier tables %s are named until their files are gone",
  async (place, context) => {
    const { forget, run, sync, tables, traces } = await backToFiles(context, place);
    const partly = await forget("--yes", "--json");
    expect([partly.code, JSON.parse(partly.stdout).errors]).toEqual([
      1,
      ["users", "threads", "file_contents"].map(() =>
        expect.stringContaining(`from earlier syncs in ${tables}/`),
      ),
    ]);
    expect(await traces()).not.toEqual([]);

    rmSync(tables, { recursive: true });
    expect([(await forget("--yes")).code, await traces(), existsSync(tables)]).toEqual([0, [], false]);
    await sync();
    expect((await run("verify", "slack.yaml", "--deep")).code).toBe(0);
  },
);

test.concurrent.for(PLACES)(
  "the earlier connection file erases in tables %s, and in the files",
  async (place, context) => {
    const { forget, file, write, traces } = await backToFiles(context, place);
    write("slack.yaml", file);
    expect([(await forget("--yes")).code, await traces()]).toEqual([0, []]);
  },
);
