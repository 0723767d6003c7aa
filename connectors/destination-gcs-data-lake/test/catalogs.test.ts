import { setTimeout } from "node:timers/promises";
import type { StandInRequest } from "@gapless/testkit";
import { stateLine } from "@gapless/testkit/destination";
import { type GcsStandIn, startGcs } from "@gapless/testkit/gcs";
import { bucketFiles, type CatalogStandIn, readTable, startCatalog } from "@gapless/testkit/iceberg";
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { DEDUPE, DONE, idsOf, lakeIn, notes, numbered, OVERWRITE, plain, records, typed } from "./lake.ts";

let gcs: GcsStandIn;
let catalog: CatalogStandIn;
let lake: ReturnType<typeof lakeIn>;
let env: Record<string, string>;

const isCommit = ({ body }: StandInRequest) => body.includes('"add-snapshot"');
const signIns = () => catalog.requests.filter(({ path }) => /\/tokens?$/.test(path)).length;
const table = () => catalog.tables.get("ns.notes") ?? expect.unreachable();
const rows = async () => (await readTable(table(), bucketFiles(gcs))).rows;

function onFirstCommit(fault: NonNullable<CatalogStandIn["fault"]>) {
  catalog.fault = (request) => {
    if (!isCommit(request)) return undefined;
    catalog.fault = undefined;
    return fault(request);
  };
}

async function start(kind: "POLARIS" | "BIGLAKE") {
  [gcs, catalog] = [await startGcs(), await startCatalog(kind, "gs://archive/warehouse")];
  // Every field that Airbyte's connector has.
  const airbyte = {
    gcs_bucket_name: "archive",
    gcp_location: "us-central1",
    warehouse_location: "gs://archive/warehouse",
    main_branch_name: "main",
    gcs_endpoint: gcs.url,
    iceberg_delete_file_type: "EQUALITY",
  };
  env = { GAPLESS_API_URL: catalog.url };
  lake = lakeIn({ ...airbyte, ...catalog.config }, env);
}
afterEach(() => Promise.all([gcs.close(), catalog.close()]));

describe.each([
  ["POLARIS", "TABLE_CREATE", "TABLE_WRITE_DATA"],
  ["BIGLAKE", "biglake.tables.create", "biglake.tables.update"],
] as const)("%s", (kind, toCreate, toCommit) => {
  beforeEach(() => start(kind));

  test("takes Airbyte's config, and gets appends, deduplication and an overwrite with a new type", async () => {
    const first = await lake.sync(notes(), [...numbered(1, 2), ...DONE]);
    expect([first.warnings, first.states.length, signIns()]).toEqual([[], 1, 1]);
    await lake.sync(notes(DEDUPE), numbered(2, 3));
    expect(idsOf(await rows())).toEqual([1, 2, 3]);
    await lake.sync(notes({ ...OVERWRITE, schema: typed({ id: "string" }) }), [
      ...records({ id: "a" }),
      ...DONE,
    ]);
    expect(plain(await rows())).toEqual([{ id: "a" }]);

    const tokens = catalog.requests.flatMap(({ headers }) => headers.authorization ?? []);
    expect(gcs.requests.filter(({ headers }) => tokens.includes(headers.authorization ?? ""))).toEqual([]);
  });

  test("has its token renewed before it expires, and once more when it is refused", async () => {
    catalog.tokenSeconds = 2;
    const run = lake.start(notes());
    await run.send(numbered(1));
    catalog.tokenSeconds = 3600;
    await setTimeout(2000);
    await run.send(numbered(2));
    const commits = () => catalog.requests.filter(isCommit).length;
    const before = signIns();
    expect(commits()).toBe(2);
    catalog.expireTokens();
    await run.send(numbered(3));
    await run.end();
    expect([signIns() - before, commits(), idsOf(await rows())]).toEqual([1, 4, [1, 2, 3]]);
  });

  test("is left clean by check, which names a missing privilege", async () => {
    expect((await lake.check()).connectionStatus).toEqual({ status: "SUCCEEDED" });
    for (const [operation, privilege] of [
      ["createTable", toCreate],
      ["updateTable", toCommit],
    ] as const) {
      catalog.forbidden = new Set([operation]);
      expect((await lake.check()).connectionStatus).toEqual({
        status: "FAILED",
        message: expect.stringContaining(privilege),
      });
    }
    expect([catalog.tables.size, gcs.bucket.objects.size]).toEqual([0, 0]);
  });

  test("refuses a wrong secret or catalog, which the error says without the secret", async () => {
    const { catalog_type, service_account_json } = catalog.config;
    const wrong = service_account_json
      ? { service_account_json: service_account_json.replace("robot-", "stranger-") }
      : { catalog_type: { ...catalog_type, client_secret: "a-wrong-secret" } };
    const refused = await lake.write(notes(), numbered(1), wrong);
    expect(refused.errors).toMatchObject([
      { failure_type: "config_error", message: expect.stringMatching(/^The sign-in to \w+ was refused/) },
    ]);
    expect(refused.stdout + refused.stderr).not.toMatch(/a-wrong-secret|PRIVATE KEY/);
    const unknown = await lake.check({ catalog_type: { ...catalog_type, catalog_name: "other" } });
    expect(unknown.connectionStatus?.message).toMatch(
      /refused to read the catalog \S*other .*Unable to find warehouse/,
    );
  });

  test.each(kind === "POLARIS" ? ([500, "reset", "html"] as const) : ([504, "cut"] as const))(
    "gets a commit once if its reply is lost: %s",
    async (fault) => {
      onFirstCommit((request) => catalog.carryOut(request) && fault);
      const run = await lake.sync(notes(), [...numbered(1), stateLine("notes")]);
      expect([run.states.length, catalog.requests.filter(isCommit).length, idsOf(await rows())]).toEqual([
        1,
        1,
        [1],
      ]);
    },
  );

  test("gets a commit again after a 409, with the other writer's rows taken into account", async () => {
    await lake.sync(notes(DEDUPE), []);
    onFirstCommit(
      async () =>
        void (await lake.sync(notes(DEDUPE), records({ id: 1, version: 1 }, { id: 2, version: 3 }))),
    );
    await lake.sync(notes(DEDUPE), records({ id: 1, version: 2 }, { id: 2, version: 2 }));
    expect(plain(await rows())).toEqual([
      { id: 1n, version: 2n },
      { id: 2n, version: 3n },
    ]);
  });
});

describe("a REST catalog", () => {
  beforeEach(() => start("POLARIS"));

  test.each([503, 429, "hang", { status: 419 }] as const)(
    "gets a commit that never arrived: %j",
    async (fault) => {
      // A busy machine can take that long over any request, so the other tests keep the usual timeout.
      if (fault === "hang") env.GAPLESS_TIMEOUT_SECONDS = "3";
      onFirstCommit(() => fault);
      await lake.sync(notes(), numbered(1));
      expect(idsOf(await rows())).toEqual([1]);
    },
  );

  test("that carries out a commit only after it was looked for does not get it twice", async () => {
    onFirstCommit((late) => {
      onFirstCommit(() => void catalog.carryOut(late));
      return 504;
    });
    await lake.sync(notes(), numbered(1));
    expect([idsOf(await rows()), table().snapshots.length]).toEqual([[1], 1]);
  });

  test("that got a commit to another branch meanwhile gets ours again", async () => {
    await lake.sync(notes(), numbered(1));
    onFirstCommit(async () => void (await lake.sync(notes(), numbered(9), { main_branch_name: "audit" })));
    await lake.sync(notes(), numbered(2));
    expect(idsOf(await rows())).toEqual([1, 2]);
  });

  test("whose commits fail for ever ends the run, with no state echoed", async () => {
    catalog.fault = (request) => (isCommit(request) ? 503 : undefined);
    const run = await lake.write(notes(), [...numbered(1), stateLine("notes")]);
    expect([run.states, run.errors]).toMatchObject([
      [],
      [{ failure_type: "transient_error", message: expect.stringContaining("HTTP 503") }],
    ]);
  });

  test("has the commit before the state is echoed", async () => {
    const run = lake.start(notes());
    let isEchoed = false;
    onFirstCommit(() => setTimeout(500).then(() => (isEchoed ? 400 : undefined)));
    isEchoed = await run.send(numbered(1));
    expect(idsOf(await rows())).toEqual([1]);
    expect((await run.end()).exitCode).toBe(0);
  });

  test("whose reply to a table's creation is lost still gets the rows", async () => {
    catalog.fault = (request) => {
      if (
        request.method !== "POST" ||
        !request.path.endsWith("/tables") ||
        catalog.requests.at(-2)?.path.endsWith("/namespaces") !== true
      )
        return undefined;
      return catalog.carryOut(request) && "reset";
    };
    await lake.sync(notes(), numbered(1));
    expect(idsOf(await rows())).toEqual([1]);
  });

  test("is told the realm, and a plain REST config signs in with its own scope", async () => {
    const { catalog_type } = catalog.config;
    await lake.sync(notes(), numbered(1), {
      catalog_type: { ...catalog_type, catalog_type: "REST", scope: "PRINCIPAL_ROLE:ALL" },
    });
    catalog.realm = "west";
    expect((await lake.check()).connectionStatus?.message).toContain('needs a "realm"');
    await lake.sync(notes(), numbered(2), { catalog_type: { ...catalog_type, realm: "west" } });
    expect(idsOf(await rows())).toEqual([1, 2]);
  });

  test("passes check only with the bucket's permissions too", async () => {
    gcs.bucket.denied.add("storage.objects.create");
    expect((await lake.check()).connectionStatus?.message).toContain("storage.objects.create");
  });
});
