// GAPLESS_SIMULATION=20000@1 plays 20,000 histories from seed 1, and 1@345 replays one and tells its syncs.
// GAPLESS_SIMULATION_WITHOUT=crashes,outages leaves troubles out; history.ts lists them.
import { test } from "vitest";
import { historyOf, TROUBLES, type Trouble } from "./history.ts";
import { textsOf } from "./oracle.ts";
import { Simulation } from "./simulation.ts";

const HISTORIES_PER_TEST = 100;

const [count = 0, first = 1] = (process.env.GAPLESS_SIMULATION ?? "400").split("@").map(Number);
const leftOut = process.env.GAPLESS_SIMULATION_WITHOUT ?? "";
const without = leftOut.split(",").filter(Boolean) as Trouble[];
if (!(count >= 1 && first >= 0)) throw new Error("GAPLESS_SIMULATION takes a count and a first seed: 400@1.");
if (!without.every((trouble) => TROUBLES.includes(trouble)))
  throw new Error(`GAPLESS_SIMULATION_WITHOUT takes some of these: ${TROUBLES.join(",")}.`);

function tell({ syncs }: Simulation) {
  return syncs.map(({ run, conditions, startedAt, requests, faults }, index) =>
    [
      `sync ${index + 1} at ${startedAt}, for ${run.elapsedMs} ms: ${JSON.stringify(conditions)}`,
      `faults: ${faults.join(", ")}`,
      `requests: ${requests.join(", ")}`,
      `records: ${run.records.map(({ id, version }) => `${id}v${version}`).join(" ")}`,
      `exit ${run.exitCode}: ${textsOf(run).join(" | ")}`,
      `state: ${JSON.stringify(run.state)}`,
    ].join("\n  "),
  );
}

async function failureOf(seed: number) {
  const history = historyOf(seed, without);
  const simulation = new Simulation(history);
  try {
    await simulation.play();
    return [];
  } catch (error) {
    const summary = `Seed ${seed} (${history.form}), sync ${simulation.syncs.length}: ${(error as Error).message}`;
    if (count > 1) return [summary.split("\n")[0]];
    return [summary, JSON.stringify({ ...history, rounds: undefined }), ...tell(simulation)];
  }
}

for (let from = first; from < first + count; from += HISTORIES_PER_TEST) {
  const last = Math.min(from + HISTORIES_PER_TEST, first + count) - 1;
  test(`histories ${from} to ${last}: nothing is lost, syncs make progress, and state stays bounded`, async () => {
    const failures = [];
    for (let seed = from; seed <= last; seed++) failures.push(...(await failureOf(seed)));
    if (failures.length > 0)
      throw new Error(`Replay with GAPLESS_SIMULATION=1@<seed>.\n${failures.join("\n")}`);
  });
}
