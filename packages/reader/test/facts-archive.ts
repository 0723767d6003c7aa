// An archive that is written by hand, of records that are lists of facts.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { destinationOf, recordSchemas } from "@gapless/archive";
import { scratchFolder } from "@gapless/testkit";
import { parseSearch, search, withIndexes } from "../src/index.ts";

export const entry = (id, text, further = {}) => ({
  is: "entry",
  kind: "message",
  id,
  conversation: "c",
  time: 1000,
  text,
  ...further,
});

export async function factsArchive(source = "facts") {
  const folder = scratchFolder();
  const destination = destinationOf(folder, "jsonl", {});
  const store = await destination.open();
  const stream = {
    name: "facts",
    json_schema: {},
    supported_sync_modes: ["incremental"],
    source_defined_cursor: true,
    source_defined_primary_key: [],
  };
  await recordSchemas(store, [stream], destination.config);
  mkdirSync(join(folder, "facts"));
  const mapping = join(import.meta.dirname, "facts-mapping.ts");
  const archive = { file: "facts.yaml", source, store, destination, mapping, listChanges: () => undefined };
  const warnings = [];
  const telling = { progress: () => {}, warn: (message) => warnings.push(message) };
  let clock = 1_800_000_000_000;

  /** Each record is a sync's time and its facts. Gives the part's path. */
  function addPart(records, name = `2027_01_15_${++clock}_0.jsonl`) {
    const lines = records.map(
      ([at, facts]) => `${JSON.stringify({ _airbyte_emitted_at: at, _airbyte_data: { facts } })}\n`,
    );
    writeFileSync(join(folder, "facts", name), lines.join(""));
    return join(folder, "facts", name);
  }
  const read = (use, others = []) =>
    withIndexes([archive, ...others], telling, async (indexes) => use(indexes));
  return {
    archive,
    warnings,
    addPart,
    read,
    sync: (...facts) => addPart(facts.map((fact) => [++clock, [fact]])),
    /** The ids of the hits. */
    find: (text, { deleted = false, others = [] } = {}) =>
      read(
        (indexes) =>
          search(indexes, parseSearch(text), deleted)
            .hits.map(({ entry }) => entry.id)
            .toArray(),
        others,
      ),
  };
}
