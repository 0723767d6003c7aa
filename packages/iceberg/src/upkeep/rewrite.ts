// Copies the rows of some files into one, under the table's current schema and without the dead ones.
import { type CopyPlan, copyRow, LeafWriter, type ParquetFile, planCopy } from "@gapless/formats/parquet";
import pLimit from "p-limit";
import { PARQUET, readFile } from "../files/data-file.ts";
import { deadRowsOf, type LiveFile } from "../files/deletes.ts";
import type { Positions } from "../files/positions.ts";
import { currentSchema } from "../metadata/metadata.ts";
import { type Field, fieldIdsOf, writableColumns } from "../metadata/schema.ts";
import { decoding } from "../stores.ts";
import { CONCURRENT_REQUESTS, type Table } from "../table.ts";

/** Dead rows that a writer still needs. They stay dead, in a file of their own. */
export interface KeptRows {
  /** The ids of the columns that they keep. */
  columns: readonly number[];
  among(file: ParquetFile, dead: Positions): Promise<Positions>;
}

interface OpenFile {
  input: LiveFile;
  parquet: ParquetFile;
  livePlan: CopyPlan;
}

export class Rewrite {
  readonly live: LeafWriter;
  readonly kept: LeafWriter;
  readonly #table: Table;
  readonly #keptRows: KeptRows | undefined;
  #files: OpenFile[] = [];

  private constructor(table: Table, keptRows: KeptRows | undefined, live: LeafWriter, kept: LeafWriter) {
    this.#table = table;
    this.#keptRows = keptRows;
    this.live = live;
    this.kept = kept;
  }

  static async start(table: Table, keptRows: KeptRows | undefined): Promise<Rewrite> {
    const { fields } = currentSchema(table.metadata);
    const writerOf = (some: Field[]): Promise<LeafWriter> =>
      LeafWriter.open(writableColumns(some), fieldIdsOf(some), PARQUET);
    const keptFields = fields.filter(({ id }) => keptRows?.columns.includes(id));
    return new Rewrite(table, keptRows, await writerOf(fields), await writerOf(keptFields));
  }

  /** Gives back the files that a copy could change. */
  async open(inputs: readonly LiveFile[]): Promise<LiveFile[]> {
    const { fields } = currentSchema(this.#table.metadata);
    const unwritable = fields.filter((field) => writableColumns([field]).length === 0).map(({ id }) => id);
    const opened = await pLimit(CONCURRENT_REQUESTS).map(inputs, (input) =>
      readFile(this.#table, input.file, async (parquet): Promise<OpenFile[]> => {
        const livePlan = planCopy(parquet, this.live);
        const wouldLose = parquet.leaves.some(({ path }) =>
          unwritable.includes(path[1]?.element.field_id ?? -1),
        );
        return livePlan && !wouldLose ? [{ input, parquet, livePlan }] : [];
      }),
    );
    this.#files = opened.flat();
    return inputs.filter((_, index) => opened[index]?.length === 0);
  }

  async copy(stop: AbortSignal): Promise<void> {
    for (const file of this.#files)
      await decoding(file.input.file.file_path, () => this.#copyFile(file, stop));
  }

  discard(): void {
    this.live.discard();
    this.kept.discard();
  }

  async #copyFile({ input, parquet, livePlan }: OpenFile, stop: AbortSignal): Promise<void> {
    const dead = await deadRowsOf(this.#table, input);
    const kept = dead.size > 0 ? await this.#keptRows?.among(parquet, dead) : undefined;
    const keptPlan = kept && planCopy(parquet, this.kept);
    for (const group of parquet.groups) {
      if (stop.aborted) return;
      const readers = await parquet.read(
        group,
        livePlan.copies.flatMap(({ from }) => from ?? []),
      );
      for (let row = 0; row < group.rows; row++) {
        if (!dead.has(group.start + row)) copyRow(livePlan, readers, row);
        else if (keptPlan && kept.has(group.start + row)) copyRow(keptPlan, readers, row);
      }
    }
  }
}
