import { appendFileSync, cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, matchesGlob } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { scratchFolder } from "../../packages/testkit/src/index.ts";
import { textFiles } from "../generate/renaming.ts";
import { connectorNames, folderOf, manifestIn, ROOT } from "../workspace.ts";
import { contentDigest, filesIn } from "./content.ts";
import { affectedImages, allImages } from "./images.ts";
import { namesOf, repositoryIn } from "./names.ts";

const names = allImages().map(({ name }) => name);
const { registry } = namesOf(repositoryIn());
const read = (...path: string[]) => readFileSync(join(ROOT, ...path), "utf8");

test.for([
  ["connectors/source-slack/src/api.ts", ["source-slack", "gapless"]],
  ["packages/google/src/api.ts", ["source-gmail", "source-google-calendar", "gapless"]],
  [
    "packages/formats/src/names.ts",
    ["destination-gcs", "destination-gcs-data-lake", "destination-local", "gapless"],
  ],
  ["packages/iceberg/src/commit.ts", ["destination-gcs-data-lake", "gapless"]],
  ["packages/core/src/json.ts", names],
  ["pnpm-lock.yaml", names],
  ["docs/ranges.md", []],
  ["connectors/source-slack/README.md", []],
] as const)("a change to %s rebuilds the right images", ([path, expected]) => {
  expect(affectedImages([path]).map(({ name }) => name)).toEqual(expected);
});

test.for(connectorNames())("%s has one version, in its package, metadata and changelog", (name) => {
  const file = (path: string) => read("connectors", name, path);
  const { version } = manifestIn(join(ROOT, "connectors", name));
  expect(parse(file("metadata.yaml")).data).toMatchObject({
    dockerImageTag: version,
    dockerRepository: `${registry}/${name}`,
  });
  expect(/^## (?!Unreleased$)(\S+)/m.exec(file("CHANGELOG.md"))?.[1]).toBe(version);
});

test("the installable package depends on every native module, at the programs' versions", () => {
  const manifests = allImages().flatMap(({ programs }) =>
    programs.map((each) => manifestIn(join(ROOT, each))),
  );
  const natives = manifests.flatMap(({ nativeDependencies, dependencies }) =>
    nativeDependencies.map((name) => [name, dependencies[name]]),
  );
  expect(manifestIn(ROOT).dependencies).toEqual(Object.fromEntries(natives));
});

test("only the command line's image has DuckDB, and no other program's code names it", () => {
  const having = allImages().filter((image) =>
    image.programs.some((program) =>
      manifestIn(join(ROOT, program)).nativeDependencies.some((name) => /duckdb/.test(name)),
    ),
  );
  const naming = allImages().filter((image) =>
    filesIn(image).some((path) => read(path).includes("@duckdb/")),
  );
  expect([having, naming].map((images) => images.map(({ name }) => name))).toEqual([
    ["gapless"],
    ["gapless"],
  ]);
});

test("an image's content digest changes with what it holds, and with nothing else", () => {
  const root = scratchFolder();
  const programs = allImages().flatMap((image) => image.programs);
  const manifests = programs.map((program) => `${program}/package.json`);
  for (const path of new Set([
    "docker/Dockerfile",
    ...manifests,
    ...allImages().flatMap((image) => filesIn(image)),
  ]))
    cpSync(join(ROOT, path), join(root, path));
  const install = (program: string, name: string, version: string) => {
    mkdirSync(join(root, program, "node_modules", name), { recursive: true });
    writeFileSync(
      join(root, program, "node_modules", name, "package.json"),
      JSON.stringify({ name, version }),
    );
  };
  for (const program of programs)
    for (const native of manifestIn(join(ROOT, program)).nativeDependencies)
      install(program, native, "1.0.0");

  let digests = allImages().map((image) => contentDigest(image, root));
  const changedBy = (change: () => void) => {
    const before = digests;
    change();
    digests = allImages().map((image) => contentDigest(image, root));
    return names.filter((_, index) => digests[index] !== before[index]);
  };
  const adding = (path: string, text: string) => changedBy(() => appendFileSync(join(root, path), text));
  expect(adding("connectors/source-slack/dist/program.js", ";")).toEqual(["source-slack", "gapless"]);
  expect(adding("connectors/source-slack/metadata.yaml", "\n")).toEqual(["gapless"]);
  expect(changedBy(() => install("connectors/destination-gcs", "snappy", "1.0.1"))).toEqual([
    "destination-gcs",
    "gapless",
  ]);
  expect(adding("docker/Dockerfile", "ENV A=1\n")).toEqual(names);
  expect(adding("docker/Dockerfile", "# A comment\n")).toEqual([]);
  expect(adding("connectors/source-slack/README.md", "More")).toEqual([]);
});

test("the label io.airbyte.name is dockerRepository, however the image is built", () => {
  expect(read("docker/Dockerfile")).toContain(`ARG REGISTRY=${registry}\n`);
  expect(read("docker/Dockerfile")).toMatch(/io\.airbyte\.name="\$\{REGISTRY\}\/\$\{CONNECTOR\}"/);
  expect(JSON.parse(read("docker/docker-bake.json")).variable.REGISTRY.default).toBe(registry);
  expect(read(".github/workflows/ci.yml")).not.toMatch(/\bREGISTRY:/);
});

test("no run on main is cancelled, and one publishes at a time", () => {
  const { concurrency, jobs } = parse(read(".github/workflows/ci.yml"));
  expect(concurrency.group).toContain("|| github.run_id");
  expect(jobs.publish.concurrency).toEqual({ group: "publish", queue: "max" });
});

test("every build in the docs leaves an image: for one platform in Docker, or for both in a registry", () => {
  const builds = read("docs/images.md").match(/docker buildx bake -f.*/g) ?? [];
  expect(builds).not.toEqual([]);
  for (const build of builds) expect(build).toMatch(/--push|platform=linux\/\w+' --load/);
});

test("allowedHosts covers every service that a source's code names", () => {
  const files = [...textFiles(ROOT)];
  const checked = connectorNames().flatMap((name) => {
    const own = Object.keys(manifestIn(join(ROOT, "connectors", name)).dependencies).flatMap(
      (each) => folderOf(each) ?? [],
    );
    const hosts = files
      .filter(([path]) => [`connectors/${name}`, ...own].some((folder) => path.startsWith(`${folder}/src/`)))
      .flatMap(([, text]) =>
        [...text.matchAll(/serviceOrigin\("https:\/\/([^"]+)"/g)].map(([, host]) => host),
      );
    const allowed = parse(read("connectors", name, "metadata.yaml")).data.allowedHosts?.hosts ?? [];
    expect(
      hosts.filter((host) => !allowed.some((pattern) => matchesGlob(host, pattern))),
      name,
    ).toEqual([]);
    return hosts;
  });
  expect(checked).toEqual(expect.arrayContaining(["slack.com", "oauth2.googleapis.com"]));
});
