import {
  type Archive,
  compactParts,
  expectSynced,
  hasUsualNames,
  isIncremental,
  isInTable,
  openArchive,
  openSchemas,
  takeLease,
  writesTables,
} from "@gapless/archive";
import { ConfigError } from "@gapless/core";
import type { ObjectStore } from "@gapless/storage";
import { ask, expectSuccess } from "./ask.ts";
import { type Connection, readConnection } from "./connection/file.ts";
import { installedProgram } from "./connectors.ts";
import { type Result, type Running, tellError, tellWarning } from "./each-file.ts";
import { type Asking, ageingJson, ageingLines, ageOut, planAgeingOut } from "./erasing/ageing-out.ts";
import { finishErasure } from "./erasing/erase.ts";
import { configuredCatalog } from "./sync/streams.ts";
import { counted, duration, paint, printable } from "./terminal.ts";

export interface CompactOptions extends Asking {
  dryRun?: boolean;
}

const NOTHING_MERGED = { streams: [], damaged: [] };

export async function compact(
  file: string,
  { label }: Running,
  options: CompactOptions = {},
): Promise<Result> {
  const started = performance.now();
  const connection = await readConnection(file);
  const store = await connection.destination.open();
  // Taking the lease would make the folder of a mistyped "to".
  expectSynced({ store, schemas: await openSchemas(store) });
  if (options.dryRun) return dryRun(connection, store, label, options);
  const lease = await takeLease(store, "compact");
  try {
    const archive = await openArchive(store, connection);
    const errors = await finishErasure(connection, archive, lease);
    const ageing = connection.keep && (await planAgeingOut(connection, archive, connection.keep, options));
    if (ageing) await ageOut(connection, ageing, lease, options);
    errors.push(...(ageing?.plan.obstacles ?? []));
    const warnings = ageing?.warnings ?? [];
    for (const warning of warnings) tellWarning(warning, label);
    // Under custom names no part can be merged, and erasing is then all that there is to do.
    const { streams, damaged } =
      ageing && !hasUsualNames(archive.destination) ? NOTHING_MERGED : await compactParts(archive, lease);
    const hasTables = writesTables(archive.destination);
    if (hasTables) errors.push(...(await keepUpTables(archive)));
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
    const erased = ageing ? ageingLines(ageing, "Erased") : [];
    const outcome = errors.length > 0 ? "failed" : "succeeded";
    return {
      text: () =>
        [`${verdict} ${printable(to)} in ${duration(seconds * 1000)}`, ...lines, ...tables, ...erased].join(
          "\n",
        ),
      json: () => ({
        outcome,
        to,
        seconds,
        streams,
        errors,
        ...(ageing && { warnings, ...ageingJson(ageing) }),
      }),
      exitCode: errors.length > 0 ? 1 : 0,
    };
  } finally {
    await lease.release();
  }
}

/** It takes no lease, so a sync may run beside it. */
async function dryRun(
  connection: Connection,
  store: ObjectStore,
  label: string,
  asking: Asking,
): Promise<Result> {
  const { keep } = connection;
  if (!keep)
    throw new ConfigError(
      '--dry-run counts what "keep" would erase, and this connection file has no "keep". Without it, compact erases nothing.',
    );
  const ageing = await planAgeingOut(connection, await openArchive(store, connection), keep, asking);
  const {
    warnings,
    plan: { obstacles: errors },
  } = ageing;
  for (const warning of warnings) tellWarning(warning, label);
  for (const error of errors) tellError(error, label);
  const outcome = errors.length > 0 ? "failed" : "succeeded";
  return {
    text: () => ageingLines(ageing, "Would erase").join("\n"),
    json: () => ({
      outcome,
      to: store.address(""),
      dry_run: true,
      streams: [],
      errors,
      warnings,
      ...ageingJson(ageing),
    }),
    exitCode: errors.length > 0 ? 1 : 0,
  };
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
