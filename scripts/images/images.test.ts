import { execFile } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { parse } from "yaml";
import { type StandInAnswer, scratchFolder, serve } from "../../packages/testkit/src/index.ts";
import { connectorNames, manifestIn, ROOT } from "../workspace.ts";
import { affectedImages, allImages, DEFAULT_REGISTRY } from "./images.ts";

const names = allImages().map(({ name }) => name);
const UNKNOWN = { status: 404, json: { errors: [{ code: "MANIFEST_UNKNOWN" }] } };

/** Runs the script against a registry, with a `docker` that only notes how it was called. */
async function publish(answerFor: (image: string) => StandInAnswer, password = "dummy-password") {
  const registry = await serve(({ path, headers }) => {
    if (path === "/token") {
      return headers.authorization === `Basic ${btoa("ci:dummy-password")}`
        ? { json: { token: "t" } }
        : { status: 403, json: {} };
    }
    // A registry hides an index from a client that does not accept one.
    if (!headers.accept?.includes("image.index")) return UNKNOWN;
    const [, image] = /^\/v2\/owner\/([^/]+)\/manifests\/\d+\.\d+\.\d+$/.exec(path) ?? [];
    return headers.authorization === "Bearer t" && image ? answerFor(image) : { status: 401 };
  });
  onTestFinished(registry.close);
  const bin = scratchFolder();
  writeFileSync(join(bin, "docker"), `#!/bin/sh\ncat > /dev/null\necho "$@" >> "${bin}/calls"\n`, {
    mode: 0o755,
  });
  const env = {
    PATH: `${bin}:${process.env.PATH}`,
    REGISTRY: `${new URL(registry.url).host}/Owner`,
    REGISTRY_USERNAME: "ci",
    REGISTRY_PASSWORD: password,
  };
  const result = await promisify(execFile)(
    process.execPath,
    [join(import.meta.dirname, "main.ts"), "publish"],
    { env },
  ).catch((error) => error);
  const calls = readFileSync(join(bin, "calls"), "utf8");
  expect(calls + result.stdout + result.stderr).not.toContain(password);
  return {
    code: result.code ?? 0,
    pushed: [...calls.matchAll(/--provenance=mode=max --sbom=true --push (\S+)/g)].map(([, name]) => name),
  };
}

test("a new version is pushed, and an existing one is left", async () => {
  const result = await publish((image) => (image === "source-slack" ? UNKNOWN : { json: {} }));
  expect(result).toEqual({ code: 0, pushed: ["source-slack"] });
});

test.for([
  { status: 500 },
  { status: 403, json: { errors: [{ code: "DENIED" }] } },
  { status: 404, body: "<html>" },
])("a look-up that gives %j stops the publishing", async (answer) => {
  expect(await publish((image) => (image === names[1] ? answer : UNKNOWN))).toEqual({
    code: 1,
    pushed: [names[0]],
  });
});

test("a refused sign-in pushes nothing", async () => {
  expect(await publish(() => UNKNOWN, "a-wrong-password")).toEqual({ code: 1, pushed: [] });
});

test.for([
  ["connectors/source-slack/src/api.ts", ["source-slack", "gapless"]],
  ["packages/google/src/api.ts", ["source-gmail", "source-google-calendar", "gapless"]],
  ["packages/formats/src/names.ts", ["destination-gcs", "destination-local", "gapless"]],
  ["packages/core/src/json.ts", names],
  ["pnpm-lock.yaml", names],
  ["docs/ranges.md", []],
  ["connectors/source-slack/README.md", []],
] as const)("a change to %s rebuilds the right images", ([path, expected]) => {
  expect(affectedImages([path]).map(({ name }) => name)).toEqual(expected);
});

test.for(connectorNames())("%s has one version, in its package, metadata and changelog", (name) => {
  const file = (path: string) => readFileSync(join(ROOT, "connectors", name, path), "utf8");
  const { version } = manifestIn(join(ROOT, "connectors", name));
  expect(parse(file("metadata.yaml")).data).toMatchObject({
    dockerImageTag: version,
    dockerRepository: `${DEFAULT_REGISTRY}/${name}`,
  });
  expect(/^## (?!Unreleased$)(\S+)/m.exec(file("CHANGELOG.md"))?.[1]).toBe(version);
});

test("the installable package depends on every native module, at the connectors' versions", () => {
  const manifests = connectorNames().map((name) => manifestIn(join(ROOT, "connectors", name)));
  const natives = manifests.flatMap(({ nativeDependencies, dependencies }) =>
    nativeDependencies.map((name) => [name, dependencies[name]]),
  );
  expect(manifestIn(ROOT).dependencies).toEqual(Object.fromEntries(natives));
});
