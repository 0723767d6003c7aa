// All that can be known of a sync before anything is written.
import { type Archive, claimArchive, expectNoLease } from "@gapless/archive";
import { ConfigError, type JsonObject, propertiesOf } from "@gapless/core";
import type { ObjectStore } from "@gapless/storage";
import type { Connection } from "../connection/file.ts";
import { agesOf } from "../erasing/ages.ts";
import { SourceRunner } from "../source/runner.ts";
import { expectHistoryKept, type Selection, selectFiles, selectStreams } from "./streams.ts";

export interface Limits {
  maxRecords?: number;
  maxMinutes?: number;
}

export interface Prepared {
  runner: SourceRunner;
  selection: Selection;
  /** Config fields for this run only. */
  limits: JsonObject;
}

export async function prepare(
  connection: Connection,
  store: ObjectStore | undefined,
  asked: Limits = {},
): Promise<Prepared> {
  const config = connection.config();
  const runner = await SourceRunner.open(connection.source, connection);
  runner.configure(config);
  if (connection.keep) agesOf(connection.source, runner.isForeign);
  const limits = limitsFor(runner, asked);
  // A foreign source may sign in to list its streams, and so replace the token that a running sync uses.
  if (runner.isForeign && store) await expectNoLease(store);
  const selected = selectStreams(connection.source.name, await runner.discover(), connection.streams);
  return { runner, selection: selectFiles(runner, selected, connection.files), limits };
}

/** Refuses a program that is named by its path, unless the archive is its own. It saves nothing. */
export function claim({ store, state, schemas }: Archive, { runner, selection }: Prepared): void {
  if (runner.source.isBuiltIn) return;
  const archived = schemas.content.streams.map(({ stream }) => stream);
  claimArchive(store, state, runner, [...selection.streams, ...selection.unselected], archived);
  expectHistoryKept(selection.streams, archived);
}

/** Only the source can end a batch at a place from which it can go on, so one that has no such field is not run. */
function limitsFor({ source, spec }: SourceRunner, { maxRecords, maxMinutes }: Limits): JsonObject {
  const asked = [
    { flag: "--max-records", field: "max_records_per_sync", value: maxRecords },
    { flag: "--max-minutes", field: "max_minutes_per_sync", value: maxMinutes },
  ].filter(({ value }) => value);
  const unknown = asked.find(({ field }) => !propertiesOf(spec).some(([name]) => name === field));
  if (!unknown) return Object.fromEntries(asked.map(({ field, value }) => [field, value]));
  throw new ConfigError(
    `${source.name} cannot keep to ${unknown.flag}, because its spec has no field ${unknown.field}. Leave the flag out. Ctrl-C or SIGTERM stops a sync and keeps the source's last checkpoint.`,
  );
}
