import {
  type Archive,
  compactParts,
  expectSynced,
  isIncremental,
  isInTable,
  openArchive,
  openSchemas,
  takeLease,
  writesTables,
} from "@gapless/archive";
import { ask, expectSuccess } from "./ask.ts";
import { readConnection } from "./connection/file.ts";
import { installedProgram } from "./connectors.ts";
import { type Result, type Running, tellError } from "./each-file.ts";
import { configuredCatalog } from "./sync/streams.ts";
import { counted, duration, paint, printable } from "./terminal.ts";

export async function compact(file: string, { label }: Running): Promise<Result> {
  const started = performance.now();
  const connection = await readConnection(file);
  const store = await connection.destination.open();
  // Taking the lease would make the folder of a mistyped "to".
  expectSynced({ store, schemas: await openSchemas(store) });
  const lease = await takeLease(store, "compact");
  try {
    const archive = await openArchive(store, connection);
    const { streams, damaged } = await compactParts(archive, lease);
    const hasTables = writesTables(archive.destination);
    const errors = hasTables ? await keepUpTables(archive) : [];
    if (damaged.length > 0)
      errors.push(
        `Compaction passed over ${counted(damaged.length, "missing or damaged part")}, such as ${damaged[0]}. "gapless verify --deep ${file}" names them, and the cure.`,
      );
    for (const error of errors) tellError(error, label);

    const [to, seconds] = [store.address(""), (performance.now() - started) / 1000];
    const width = Math.max(...streams.map(({ name }) => printable(name).length));
    const lines = streams.map(
      ({ name, parts_before: before, parts_after: after, repeats_dropped: repeats }) => {
        const change = before === after ? counted(after, "part") : `${counted(before, "part")} into ${after}`;
        return `  ${printable(name).padEnd(width)}  ${change}${repeats > 0 ? `, ${counted(repeats, "repeat")} dropped` : ""}`;
      },
    );
    const verdict = errors.length > 0 ? paint("red", "Compacted in part") : paint("green", "Compacted");
    const tables = hasTables && errors.length === 0 ? ["  The tables have had their upkeep."] : [];
    return {
      text: () =>
        [`${verdict} ${printable(to)} in ${duration(seconds * 1000)}`, ...lines, ...tables].join("\n"),
      json: () => ({ outcome: errors.length > 0 ? "failed" : "succeeded", to, seconds, streams, errors }),
      exitCode: errors.length > 0 ? 1 : 0,
    };
  } finally {
    await lease.release();
  }
}

/**
 * The destination ends each run with the upkeep, and only it knows which dead rows it still needs, so it gets a run
 * without records. A list's table is replaced in each sync, and has nothing to merge. Gives what could not be done.
 */
async function keepUpTables({ destination, schemas }: Archive): Promise<string[]> {
  const streams = schemas.content.streams
    .filter(isInTable)
    .map(({ stream }) => stream)
    .filter(isIncremental);
  if (streams.length === 0) return [];
  const { connector, config } = destination;
  const catalog = configuredCatalog({ streams, withFiles: [] }, "tables");
  const answer = await ask(installedProgram(connector), { command: "write", config, catalog });
  expectSuccess(answer, connector);
  return answer.messages.flatMap(({ log }) => (log?.level === "WARN" ? log.message : []));
}
