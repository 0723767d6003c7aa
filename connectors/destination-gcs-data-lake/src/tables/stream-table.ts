// Commits one stream's parts: straight to the main branch or, for a replacement, to the staging branch first.
import { type ConfiguredStream, TransientError } from "@gapless/core";
import { ParquetFile } from "@gapless/formats/parquet";
import {
  addSnapshot,
  commit,
  currentSchema,
  type Draft,
  hasFields,
  headOf,
  liveFiles,
  MAIN,
  type Metadata,
  newSnapshotId,
  readFile,
  type Schema,
  type Snapshot,
  snapshotWithId,
  storeDataFile,
  type Table,
  type TableFile,
} from "@gapless/iceberg";
import type { Content } from "@gapless/storage";
import type { LimitFunction } from "p-limit";
import { STAGING } from "../config.ts";
import { Deduplication } from "../dedupe/deduplication.ts";
import type { VersionColumns } from "../dedupe/version-columns.ts";
import type { Fit } from "./columns.ts";
import { type Plan, stagingSummary } from "./replacement.ts";

interface Setting {
  stream: ConfiguredStream;
  table: Table;
  branch: string;
  plan: Plan;
  fit: Fit;
  /** Missing where every record is a row. */
  versions: VersionColumns | undefined;
  /** What the table says of itself once the main branch has this run's rows. */
  properties: Record<string, string>;
  /** A part's keys are all in memory, so the parts of all streams take turns. */
  deduplicationTurn: LimitFunction;
}

/** A branch that does not exist yet starts from `main`. */
export function mainHead(metadata: Metadata, branch: string): Snapshot | undefined {
  return headOf(metadata, branch) ?? headOf(metadata, MAIN);
}

export class StreamTable {
  readonly setting: Setting;
  /** The last snapshot of this replacement. Another run may move the staging branch, so that is not asked. */
  #stagedId: bigint | undefined;

  constructor(setting: Setting) {
    this.setting = setting;
    this.#stagedId = setting.plan.replaces ? setting.plan.start?.["snapshot-id"] : undefined;
  }

  /** Uploads a part at once, and commits it after `earlier`, since the order of arrival can decide between versions. */
  async addPart(content: Content, resumable: boolean, earlier: Promise<void>): Promise<void> {
    const snapshotId = newSnapshotId();
    const [file] = await Promise.all([storeDataFile(this.setting.table, snapshotId, content), earlier]);
    await this.#add(file, () => ParquetFile.open(content), resumable, snapshotId);
  }

  /** Adds to the main branch what a refresh had staged before it was given up. */
  async adopt(staged: Snapshot): Promise<void> {
    const { table, branch } = this.setting;
    const adopted = await table.filesOf(mainHead(table.metadata, branch));
    for (const { file } of liveFiles(await table.filesOf(staged))) {
      if (adopted.some(({ data_file }) => data_file.file_path === file.file_path)) continue;
      await this.#add(file, () => readFile(table, file, async (parquet) => parquet), true, newSnapshotId());
    }
  }

  /** Makes the staged rows the main branch's, with their schema, in one commit. */
  async publish(): Promise<void> {
    const { table, branch, fit, properties } = this.setting;
    if (table.catalog.dropsColumnsFirst) await commit(table, (draft) => this.#dropRetyped(draft));
    await commit(table, async (draft) => {
      const parent = mainHead(draft.base, branch);
      const [before, after] = [await filesOf(table, parent), await filesOf(table, this.#staged(draft.base))];
      const [added, removed] = [without(after, before), without(before, after)];
      draft.setSchema(fit.fields);
      if (added.length + removed.length > 0)
        await addSnapshot(draft, {
          branch,
          parent,
          schema: this.#schemaIn(draft.base),
          operation: "overwrite",
          added,
          removed,
        });
      draft.setProperties(properties);
      draft.removeBranch(STAGING);
    });
  }

  #add(
    file: TableFile,
    open: () => Promise<ParquetFile>,
    resumable: boolean,
    snapshotId: bigint,
  ): Promise<void> {
    const { table, versions, deduplicationTurn } = this.setting;
    const run = async (): Promise<void> => {
      const deduplication = versions && (await Deduplication.start(versions, file, await open()));
      await commit(table, (draft) => this.#prepare(draft, file, deduplication, resumable), snapshotId);
      if (this.setting.plan.replaces) this.#stagedId = snapshotId;
    };
    return versions ? deduplicationTurn(run) : run();
  }

  async #prepare(
    draft: Draft,
    file: TableFile,
    deduplication: Deduplication | undefined,
    resumable: boolean,
  ): Promise<void> {
    const { stream, branch, plan, properties } = this.setting;
    const schema = this.#schemaIn(draft.base);
    const parent = plan.replaces ? this.#staged(draft.base) : mainHead(draft.base, branch);
    const { added = [], removed = [] } = (await deduplication?.writeDeletes(draft, parent)) ?? {};
    await addSnapshot(draft, {
      branch: plan.replaces ? STAGING : branch,
      parent,
      schema,
      operation: added.length > 0 ? "overwrite" : "append",
      added: [file, ...added],
      removed,
      summary: plan.replaces ? stagingSummary(stream, resumable) : {},
    });
    if (!plan.replaces) draft.setProperties(properties);
  }

  /** Values in a column that another writer has dropped would be stored where nobody can read them. */
  #schemaIn(metadata: Metadata): Schema {
    const { table, plan, fit } = this.setting;
    const schema = plan.replaces
      ? metadata.schemas.findLast((each) => hasFields(each, fit.fields))
      : currentSchema(metadata);
    const ids = new Set(schema?.fields.map(({ id }) => id));
    if (schema && fit.fields.every(({ id }) => ids.has(id))) return schema;
    throw new TransientError(
      `Another writer changed the columns of the table ${table.name} during the sync. Run again.`,
    );
  }

  #staged(metadata: Metadata): Snapshot | undefined {
    const snapshot = snapshotWithId(metadata, this.#stagedId);
    if (snapshot || this.#stagedId === undefined) return snapshot;
    throw new TransientError(
      `Another writer expired the rows that this run had staged in the table ${this.setting.table.name}. Start the overwrite afresh.`,
    );
  }

  #dropRetyped(draft: Draft): void {
    const { fields } = currentSchema(draft.base);
    const staying = fields.filter(
      ({ id, name }) => !this.setting.fit.fields.some((field) => field.name === name && field.id !== id),
    );
    if (staying.length < fields.length) draft.setSchema(staying);
  }
}

async function filesOf(table: Table, snapshot: Snapshot | undefined): Promise<TableFile[]> {
  return (await table.filesOf(snapshot)).map(({ data_file }) => data_file);
}

function without(files: readonly TableFile[], others: readonly TableFile[]): TableFile[] {
  const paths = new Set(others.map(({ file_path }) => file_path));
  return files.filter(({ file_path }) => !paths.has(file_path));
}
