// One set of cases for all three stores, then the faults that only a network has.
import { randomBytes } from "node:crypto";
import { ConfigError, TransientError } from "@gapless/core";
import { type Fault, type StandInRequest, scratchFolder } from "@gapless/testkit";
import { GcsError, type GcsStandIn, HMAC_CREDENTIAL, startGcs } from "@gapless/testkit/gcs";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { checkAccess, contentOf, type ObjectStore, openStore } from "./index.ts";

const OPTIONS = { contentType: "text/plain", tags: { "ab-generation-id": "3" } };
const SMALL = Buffer.from("small");
/** Two chunks of the JSON API, and two parts of the XML API. */
const LARGE = randomBytes(9 * 2 ** 20);
const CREDENTIALS = { json: { credential_type: "APPLICATION_DEFAULT" }, xml: HMAC_CREDENTIAL } as const;

let gcs: GcsStandIn;
beforeEach(async () => {
  gcs = await startGcs();
  vi.stubEnv("STORAGE_EMULATOR_HOST", gcs.url);
  vi.stubEnv("GAPLESS_TIMEOUT_SECONDS", "2");
});
afterEach(() => gcs.close());

function open(kind: "folder" | "json" | "xml", patienceMs?: number, changes = {}): Promise<ObjectStore> {
  if (kind === "folder") return openStore({ destination_path: scratchFolder() });
  const location = {
    gcs_bucket_name: "gs://archive/",
    gcs_bucket_path: "/root/",
    credential: CREDENTIALS[kind],
  };
  return openStore({ ...location, ...changes }, patienceMs);
}

const keysOf = async (store: ObjectStore, prefix: string) =>
  (await Array.fromAsync(store.list(prefix), ({ key }) => key)).sort();

describe.each(["folder", "json", "xml"] as const)("the %s store", (kind) => {
  test("a shallow listing passes over folders, and gives sizes and a bucket's checksums", async () => {
    const store = await open(kind);
    for (const key of ["s/_files/a", "s/_files/b", "s/part"])
      await store.upload(key, contentOf(Buffer.from("123456789")), OPTIONS);
    const facts = await Array.fromAsync(store.list("s/", "shallow"), async ({ key, size, crc32c }) => [
      key,
      await size(),
      await crc32c(),
    ]);
    // The check value of CRC-32C, E3069283.
    expect(facts).toEqual([["s/part", 9, kind === "folder" ? undefined : "4waSgw=="]]);
  });

  test("keeps any name as it is, with its tags, and never replaces an upload", async () => {
    const store = await open(kind);
    const key = "a b+c/%2F?#&=é<'*>$&.txt";
    expect(await store.upload(key, contentOf(SMALL), OPTIONS)).toBe(true);
    expect(await store.upload(key, contentOf(Buffer.from("other")), { ...OPTIONS, tags: {} })).toBe(false);
    const [listed] = await Array.fromAsync(store.list("a b+"));
    expect([listed?.key, await listed?.tags(), (await store.read(key))?.bytes]).toEqual([
      key,
      OPTIONS.tags,
      SMALL,
    ]);
    await store.delete(key);
    await store.delete(key);
    expect(await store.read(key)).toBeUndefined();
  });

  test.each([SMALL, LARGE])("replaces an object when told to", async (bytes) => {
    const store = await open(kind);
    const other = Buffer.from(bytes).reverse();
    for (const content of [bytes, other]) {
      expect(await store.upload("a", contentOf(content), { ...OPTIONS, replace: true })).toBe(true);
      expect((await store.read("a"))?.bytes.equals(content)).toBe(true);
    }
  });

  test("reads a range, which is cut where the object ends", async () => {
    const store = await open(kind);
    await store.upload("a/b c", contentOf(SMALL), OPTIONS);
    const ranges = [
      store.readRange("a/b c", 1, 3),
      store.readRange("a/b c", 3, 99),
      store.readRange("a/b c", 5, 1),
    ];
    expect((await Promise.all(ranges)).map(String)).toEqual(["mal", "ll", ""]);
    expect(await store.readRange("a/none", 0, 1)).toBeUndefined();
  });

  test("tells when an object was written", async () => {
    const store = await open(kind);
    await store.upload("a", contentOf(SMALL), OPTIONS);
    const [listed] = await Array.fromAsync(store.list("a"));
    expect(Math.abs(Date.now() - Number(await listed?.writtenAt()))).toBeLessThan(600_000);
  });

  test("lists by text, through every page", async () => {
    const store = await open(kind);
    gcs.bucket.pageSize = 2;
    for (const key of ["a/1", "a/2", "a/b/3", "ab", "b"])
      await store.upload(key, contentOf(Buffer.alloc(0)), OPTIONS);
    expect([await keysOf(store, "a/"), await keysOf(store, "a"), await keysOf(store, "c/")]).toEqual([
      ["a/1", "a/2", "a/b/3"],
      ["a/1", "a/2", "a/b/3", "ab"],
      [],
    ]);
  });

  test("lets one of several racing writers win, and deletes only the version named", async () => {
    const store = await open(kind);
    const race = async (version: string | null) => {
      const results = await Promise.all([1, 2, 3, 4].map(() => store.write("lock", randomBytes(8), version)));
      expect(results.filter(Boolean)).toEqual([(await store.read("lock"))?.version]);
      return results.find(Boolean) ?? "";
    };
    const first = await race(null);
    const second = await race(first);
    await store.delete("lock", first);
    expect((await store.read("lock"))?.version).toBe(second);
    await store.delete("lock", second);
    expect(await keysOf(store, "")).toEqual([]);
  });

  test("refuses a key that leads out of its root", async () => {
    await expect((await open(kind)).upload("a/../../b", contentOf(SMALL), OPTIONS)).rejects.toThrow(
      /Name each folder/,
    );
  });
});

describe.each(["json", "xml"] as const)("the %s API", (kind) => {
  const carriesData = ({ method, body }: StandInRequest) => method === "PUT" && body.length > 0;
  const isLast = ({ method, query, body }: StandInRequest) =>
    kind === "json" ? body.length === 2 ** 20 : method === "POST" && query.has("uploadId");
  let fired = false;
  const onceOn = (
    matches: (request: StandInRequest) => boolean,
    act: (request: StandInRequest) => Fault | undefined,
  ) => {
    fired = false;
    gcs.fault = (request) => {
      if (fired || !matches(request)) return undefined;
      fired = true;
      return act(request);
    };
  };

  test("takes neither a gateway's page nor a cut body for a range", async () => {
    const store = await open(kind);
    await store.upload("a", contentOf(SMALL), OPTIONS);
    gcs.failNext(["html", "cut", { status: 206, body: "sma", headers: { "content-range": "bytes 0-2/5" } }]);
    expect(String(await store.readRange("a", 1, 3))).toBe("mal");
  });

  test.each<[string, () => void]>([
    ["a 429", () => onceOn(carriesData, () => 429)],
    ["a 503", () => onceOn(isLast, () => 503)],
    ["a hang", () => onceOn(carriesData, () => "hang")],
    ["a gateway's page", () => onceOn(isLast, () => "html")],
    ["a reset mid-chunk", () => onceOn(carriesData, gcs.resetMidChunk)],
    ["a lost last reply", () => onceOn(isLast, gcs.loseReply)],
    ["an expired upload", () => onceOn(isLast, () => void gcs.bucket.uploads.clear())],
    ["corruption", () => onceOn(carriesData, () => void gcs.bucket.corruptNext++)],
  ])("leaves exactly one intact object after %s", async (_, arrange) => {
    arrange();
    expect(await (await open(kind)).upload("big", contentOf(LARGE), OPTIONS)).toBe(true);
    const object = gcs.bucket.get("root/big");
    expect([fired, gcs.bucket.objects.size, gcs.bucket.uploads.size]).toEqual([true, 1, 0]);
    expect([object.bytes.equals(LARGE), object.metadata, object.contentType]).toEqual([
      true,
      OPTIONS.tags,
      "text/plain",
    ]);
  });

  test.each<Fault>([503, "reset", "html", "cut"])("repeats every kind of request after %s", async (fault) => {
    const seen = new Set<string>();
    gcs.fault = ({ method, query }) => {
      const request = `${method} ${[...query.keys()]}`;
      return seen.has(request) || !seen.add(request) ? undefined : fault;
    };
    const store = await open(kind);
    expect(await store.upload("a", contentOf(SMALL), OPTIONS)).toBe(true);
    expect([await keysOf(store, ""), (await store.read("a"))?.bytes]).toEqual([["a"], SMALL]);
    await store.delete("a");
    expect(gcs.bucket.objects.size).toBe(0);
  });

  test("sends nothing to replace an object that is the same", async () => {
    gcs.bucket.put("root/a", SMALL);
    expect(await (await open(kind)).upload("a", contentOf(SMALL), { ...OPTIONS, replace: true })).toBe(true);
    expect(gcs.requests.filter(carriesData)).toEqual([]);
  });

  test("keeps the older object when its replacement expires every time", async () => {
    gcs.bucket.put("root/a", SMALL);
    gcs.fault = (request) => void (carriesData(request) && gcs.bucket.uploads.clear());
    const replacing = (await open(kind)).upload("a", contentOf(LARGE), { ...OPTIONS, replace: true });
    await expect(replacing).rejects.toThrow(TransientError);
    expect(gcs.bucket.get("root/a").bytes).toEqual(SMALL);
  });

  test("sends each byte once over an uplink on which a request takes several timeouts", async () => {
    const bytes = LARGE.subarray(0, 7_500_000);
    gcs.bytesPerSecond = 1_250_000;
    await (await open(kind)).upload("slow", contentOf(bytes), OPTIONS);
    expect(gcs.requests.filter(({ method }) => method === "PUT").map(({ body }) => body.length)).toEqual([
      bytes.length,
    ]);
    expect(gcs.requests.length).toBe(2);
  });

  test.each([
    [403, "AccessDenied", "Provided scope(s) are not authorized", "access scopes"],
    [403, "AccessDenied", "Permission denied on Cloud KMS key.", "service agent"],
    [403, "SecurityPolicyViolated", "Request is prohibited by organization's policy.", "service perimeters"],
    [
      403,
      "UserProjectAccountProblem",
      "The billing account for the owning project is disabled.",
      "Enable billing",
    ],
    [403, "RetentionPolicyNotMet", "The object is subject to the bucket's retention policy.", "Lift it"],
    [
      400,
      "UserProjectMissing",
      "Bucket is a requester pays bucket but no user project provided.",
      "Requester Pays off",
    ],
    [403, "AccessDenied", 'A "new" reason.', "the bucket's settings"],
  ])("keeps the reason of a %i %s (%s), and advises no role", async (status, code, reason, cure) => {
    gcs.bucket.writeRefusal = new GcsError(status, code, reason);
    const error = await checkAccess(await open(kind)).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ConfigError);
    expect(error.message).toContain(reason);
    expect(error.message).toContain(cure);
    expect(error.message).not.toContain("roles/");
  });

  test("keeps the text of a proxy's refusal, and advises no role", async () => {
    gcs.fault = () => 403;
    const { message } = await checkAccess(await open(kind)).catch((thrown) => thrown);
    expect(message).toMatch(/\(Something went wrong\).*any proxy/);
  });

  test("knows a conditional write as its own when the reply is lost", async () => {
    onceOn(carriesData, gcs.loseReply);
    expect(await (await open(kind)).write("lock", SMALL, null)).toBe(gcs.bucket.get("root/lock").generation);
  });

  test("stores nothing when every try arrives damaged", async () => {
    gcs.bucket.corruptNext = Infinity;
    await expect((await open(kind, 500)).upload("a", contentOf(SMALL), OPTIONS)).rejects.toThrow(
      TransientError,
    );
    expect(gcs.bucket.objects.size).toBe(0);
  });

  test.each(["create", "list", "get", "delete"])(
    "check names a missing storage.objects.%s, and leaves nothing",
    async (verb) => {
      gcs.bucket.denied.add(`storage.objects.${verb}`);
      await expect(checkAccess(await open(kind))).rejects.toThrow(
        `lack the permission storage.objects.${verb} on gs://archive/root/`,
      );
      await expect(checkAccess(await open(kind))).rejects.toThrow(
        /does not have storage.*roles\/storage.objectUser/,
      );
      expect([gcs.bucket.objects.size, gcs.bucket.uploads.size]).toEqual([0, 0]);
    },
  );

  test("check names a missing bucket", async () => {
    await expect(checkAccess(await open(kind, undefined, { gcs_bucket_name: "other" }))).rejects.toThrow(
      '"other" does not exist',
    );
  });
});

test("a multipart upload that fails is aborted", async () => {
  gcs.fault = ({ query }) => (query.get("partNumber") === "2" ? 503 : undefined);
  await expect((await open("xml", 300)).upload("big", contentOf(LARGE), OPTIONS)).rejects.toThrow(
    TransientError,
  );
  expect([gcs.requests.at(-1)?.method, gcs.bucket.uploads.size, gcs.bucket.objects.size]).toEqual([
    "DELETE",
    0,
    0,
  ]);
});

test("a resumable upload goes on from what the service kept, with no byte sent a third time", async () => {
  gcs.fault = (request) => (gcs.requests.length === 2 ? gcs.resetMidChunk(request) : undefined);
  await (await open("json")).upload("big", contentOf(LARGE), OPTIONS);
  expect(gcs.requests.slice(1).map(({ headers }) => headers["content-range"])).toEqual(
    ["0-8388607", "*", "262144-8650751", "8650752-9437183"].map((range) => `bytes ${range}/9437184`),
  );
});
