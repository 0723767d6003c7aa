// node scripts/compatibility/write-fixtures.ts <a built checkout of 503ce47> [name...]
// Plays each history to the release's connectors, and keeps the state that they leave.
import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { latestStates, type StateBody, type Transcript } from "../../packages/testkit/src/index.ts";
import { HISTORIES } from "./histories.ts";
import { type Fixture, fixturePath, type History, read, type Sync } from "./history.ts";

async function fixtureOf(history: History, release: string): Promise<Fixture> {
  const { connector, streams, imported, identify } = history;
  const executable = resolve(release, "connectors", connector, "dist/main.js");
  async function run(sync: Sync, state: StateBody[]): Promise<Transcript> {
    const result = await read(history, sync, { state, executable });
    if (result.exitCode !== (sync.fails ? 1 : 0))
      throw new Error(
        `${connector} exited ${result.exitCode}: ${JSON.stringify(result.errors)}${result.stderr}`,
      );
    return result;
  }

  let state: StateBody[] = streams.flatMap((name) =>
    imported ? { type: "STREAM", stream: { stream_descriptor: { name }, stream_state: imported.state } } : [],
  );
  const runs: Transcript[] = [];
  await history.play(async (sync) => {
    const result = await run(sync, state);
    runs.push(result);
    state = latestStates([...state, ...result.states]);
  });

  // Only a read from the start shows what the release dropped, and only going on shows deletions.
  const later = [await run({}, []), await run({}, state)];
  const fixture: Fixture = { state, delivered: {}, owed: {} };
  for (const stream of streams) {
    const existing = later.flatMap((result) => result.records(stream));
    const given = [
      ...runs.flatMap((result) => result.records(stream)),
      ...existing.filter((record) => imported?.holds(record)),
    ];
    const [all, delivered] = [new Set(existing.map(identify)), new Set(given.map(identify))];
    fixture.delivered[stream] = [...all.intersection(delivered)].sort();
    fixture.owed[stream] = [...all.difference(delivered)].sort();
  }
  return fixture;
}

const [release, ...names] = process.argv.slice(2);
if (!release || names.some((name) => !Object.hasOwn(HISTORIES, name))) {
  console.error(`Usage: write-fixtures.ts <built release> [${Object.keys(HISTORIES).join(" | ")}]...`);
  process.exit(2);
}
for (const name of names.length > 0 ? names : Object.keys(HISTORIES)) {
  const history = await HISTORIES[name]();
  const fixture = await fixtureOf(history, release).finally(history.service.close);
  const lines = Object.entries(fixture).map(([field, value]) => `  "${field}": ${JSON.stringify(value)}`);
  writeFileSync(fixturePath(name), `{\n${lines.join(",\n")}\n}\n`);
  const [delivered, owed] = [fixture.delivered, fixture.owed].map(
    (keys) => Object.values(keys).flat().length,
  );
  console.log(`${name}: ${delivered} delivered, ${owed} owed`);
}
