// Joins the sink, which cuts records into parts and holds back states, to the tables.
import type { ConfiguredStream, Output } from "@gapless/core";
import type { Format, StreamShape } from "@gapless/formats";
import { parquetFormat } from "@gapless/formats/parquet";
import { fieldIdsOf, keepUp, type Lake, PARQUET } from "@gapless/iceberg";
import { keptOlderData, Sink, type SinkSetting, type Target } from "@gapless/sink";
import type { Config } from "./config.ts";
import { deletionRecords } from "./dedupe/deduplication.ts";
import { openTables } from "./tables/open.ts";
import type { StreamTable } from "./tables/stream-table.ts";

/** A part's keys are in memory while it is deduplicated. */
const MOST_KEYS = 250_000;
/** A long sync does its upkeep on the way, so that neither its files nor its snapshots pile up. */
const COMMITS_BETWEEN_UPKEEPS = 50;

type Upkeep = (table: StreamTable, stop: AbortSignal) => ReturnType<typeof keepUp>;

export class LakeWriter extends Sink {
  readonly #tables: readonly StreamTable[];
  readonly #upkeep: Upkeep;

  private constructor(setting: SinkSetting, tables: readonly StreamTable[], upkeep: Upkeep) {
    super(setting);
    this.#tables = tables;
    this.#upkeep = upkeep;
  }

  static async open(
    lake: Lake,
    config: Config,
    streams: readonly ConfiguredStream[],
    output: Output,
  ): Promise<LakeWriter> {
    const format = await parquetFormat(PARQUET);
    const tables = await openTables(lake, config, streams, (message) => output.warn(message));
    const upkeep = upkeepUnder(config, output);
    const targets = await Promise.all(tables.map((table) => targetOf(table, format, upkeep, output)));
    return new LakeWriter({ config, blockBytes: format.blockBytes, targets, output }, tables, upkeep);
  }

  async tidy(interrupted: AbortSignal): Promise<void> {
    for (const table of this.#tables) if ((await this.#upkeep(table, interrupted)) === "outage") return;
  }
}

function upkeepUnder(config: Config, output: Output): Upkeep {
  const largestFileBytes = config.max_file_size_mb * 2 ** 20;
  const warn = (message: string): void => output.warn(message);
  return ({ setting: { table, branch, versions } }, stop) =>
    keepUp(table, { branch, largestFileBytes, keptRows: versions && deletionRecords(versions), stop, warn });
}

async function targetOf(
  opened: StreamTable,
  format: Format,
  upkeep: Upkeep,
  output: Output,
): Promise<Target> {
  const { stream, table, plan, fit, versions } = opened.setting;
  const shape: StreamShape = {
    name: stream.stream.name,
    columns: fit.columns,
    metadata: "table",
    syncId: stream.sync_id ?? 0,
    generationId: stream.generation_id ?? 0,
    fieldIds: fieldIdsOf(fit.fields),
  };
  const { store, key } = await table.stores.at(`${table.location}/_files`);
  let committed = Promise.resolve();
  let commits = 0;
  return {
    stream,
    files: { store, folder: `${key}/` },
    mostRecords: versions && MOST_KEYS,
    // The format's warnings are about loading its files into BigQuery, which nobody does with a table's.
    startEncoder: format.forStream(shape, () => {}),
    nextPart(resumable) {
      const [earlier, done] = [committed, Promise.withResolvers<void>()];
      committed = done.promise;
      // A part that fails ends the run, so those behind it may wait for ever.
      return async (content) => {
        await opened.addPart(content, resumable, earlier);
        if (++commits % COMMITS_BETWEEN_UPKEEPS === 0) await upkeep(opened, new AbortController().signal);
        done.resolve();
      };
    },
    async finish(hasSucceeded) {
      if (!plan.replaces) return;
      if (hasSucceeded) await opened.publish();
      else output.warn(keptOlderData(stream.stream.name, "rows"));
    },
  };
}
