// States that the release's connectors wrote go on under this build.
import { readFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { HISTORIES } from "./histories.ts";
import { type Fixture, fixturePath, read } from "./history.ts";

const fixtureOf = (name: string): Fixture => JSON.parse(readFileSync(fixturePath(name), "utf8"));

async function expectToGoOn(name: string, config = {}) {
  const { state, delivered, owed } = fixtureOf(name);
  const history = await HISTORIES[name]();
  onTestFinished(history.service.close);
  await history.play(async () => {});
  expect(Object.values(owed).flat()).not.toEqual([]);

  const run = await read(history, { config }, { state });
  expect([run.errors, run.exitCode]).toEqual([[], 0]);
  for (const stream of history.streams) {
    const repairable = new Set(delivered[stream].filter((key) => history.mayRepeat?.(key)));
    // `delete` lets each of those through once.
    const keys = run
      .records(stream)
      .map(history.identify)
      .filter((key) => !repairable.delete(key));
    expect(keys.sort(), stream).toEqual(owed[stream]);
  }

  if (history.syncMode === "full_refresh") return;
  const idle = await read(history, { config }, { state: run.state });
  expect([idle.records(), idle.errors, idle.exitCode]).toEqual([[], [], 0]);
}

test.for(Object.keys(HISTORIES))("%s: the next sync gives what was owed, and nothing again", (name) =>
  expectToGoOn(name),
);

test("the edits that the release dropped from Notion arrive even where nothing is rechecked", () =>
  expectToGoOn("notion-holes", { recheck_pages_per_sync: 0, lookback_window: 0 }));

test("the fixtures together have every field of format 1", () => {
  const fieldsIn = (value: unknown, path: string): string[] => {
    if (Array.isArray(value)) return value.flatMap((item) => fieldsIn(item, path));
    if (typeof value !== "object" || value === null) return [];
    return Object.entries(value).flatMap(([name, item]) => [
      path + name,
      ...fieldsIn(item, `${path}${name}.`),
    ]);
  };
  const states = Object.keys(HISTORIES).flatMap((name) =>
    fixtureOf(name).state.map(({ stream }) => stream.stream_state),
  );
  const ofPartitions = [
    "id name scope note ranges passes deepPasses importedAt bookmarks windows turn refused",
    "deepTie.position deepTie.done deepTie.at feed.token feed.at feed.lists",
    "forgotten.floor forgotten.newest forgotten.vouched",
  ].flatMap((names) => names.split(" ").map((name) => `partitions.${name}`));
  const found = new Set(fieldsIn(states, ""));
  const fields = ["account", "start", "refresh", "owesGaps", "fingerprints", ...ofPartitions];
  expect(fields.filter((field) => !found.has(field))).toEqual([]);
  expect(new Set(states.map((state) => state.format_version))).toEqual(new Set([1]));
});
