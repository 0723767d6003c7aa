// Parquet, whose rows are copied leaf by leaf, without being put together.
import { Block } from "../block.ts";
import { ParquetConfig } from "../config.ts";
import { metadataColumnCount } from "../metadata-columns.ts";
import { LeafWriter } from "../parquet/leaf-writer.ts";
import { type CopyPlan, copyRow, planSameCopy } from "../parquet/reading/copy.ts";
import { ParquetFile, type StoredLeaf } from "../parquet/reading/file.ts";
import type { LeafReader, StoredValue } from "../parquet/reading/leaf-reader.ts";
import type { Spool } from "../spool.ts";
import type { Files, StoredFormat } from "./stored-format.ts";

const WORD_BYTES = 8;

export const storedParquet: StoredFormat = {
  shapeOf: async (source) => JSON.stringify((await ParquetFile.open(source)).schema),
  columnsOf: async (source) =>
    (await ParquetFile.open(source)).leaves[0]?.path[0]?.children.map(({ element }) => element.name) ?? [],

  async read(source, visit) {
    const file = await ParquetFile.open(source);
    const columns = file.leaves[0]?.path[0]?.children ?? [];
    const metadata = columns.slice(0, metadataColumnCount(columns[0]?.element.name));
    const dataLeaves = file.leaves.filter(({ path }) => !metadata.some((column) => column === path[1]));
    const block = new Block();
    const add = (value: StoredValue | null, definition: number, repetition: number): void =>
      addValue(block, value, definition, repetition);
    for (const group of file.groups) {
      const readers = await file.read(group, file.leaves);
      const times = file.leaves[1] && readers.get(file.leaves[1]);
      const values = dataLeaves.flatMap((leaf) => readers.get(leaf) ?? []);
      // Where each leaf's values start among the row's bytes, which start with its definition level.
      const starts = new Uint32Array(values.length);
      const has = (field: string): boolean => {
        const index = dataLeaves.findIndex(
          ({ path }) => path.length === 2 && path[1]?.element.name === field,
        );
        return index >= 0 && block.bytes[starts[index] ?? 0] === 1;
      };
      for (let row = 0; row < group.rows; row++) {
        block.length = 0;
        values.forEach((reader, index) => {
          starts[index] = block.length;
          reader.visitRow(row, add);
        });
        visit({ data: block.bytes.subarray(0, block.length), time: Number(times?.valueAt(row)), has });
      }
    }
  },

  merge: (files, keeps, output) =>
    copyParquet(files, (_, plan, readers) => (row) => keeps() && copyRow(plan, readers, row), output),
};

/** `copierFor` gives, for each group, the way in which its rows reach the writer. */
export async function copyParquet(
  sources: Files,
  copierFor: (
    file: ParquetFile,
    plan: CopyPlan,
    readers: Map<StoredLeaf, LeafReader>,
  ) => (row: number) => unknown,
  output: Spool,
): Promise<void> {
  let writer: LeafWriter | undefined;
  for await (const source of sources) {
    const file = await ParquetFile.open(source);
    writer ??= await LeafWriter.forSchema(file.schema, configOf(file), output);
    const plan = planSameCopy(file, writer);
    for (const group of file.groups) {
      const copy = copierFor(file, plan, await file.read(group, file.leaves));
      for (let row = 0; row < group.rows; row++) copy(row);
    }
  }
  writer?.finish();
}

/** A repetition level of 0 starts each leaf and the levels tell whether a value follows, so no two rows give the same bytes. */
function addValue(block: Block, value: StoredValue | null, definition: number, repetition: number): void {
  block.byte(definition);
  block.byte(repetition);
  if (value === null) return;
  const bytes = typeof value === "object" ? value : undefined;
  block.reserve(WORD_BYTES + (bytes?.length ?? 0));
  if (typeof value === "bigint") block.bytes.writeBigInt64LE(value, block.length);
  else block.bytes.writeDoubleLE(bytes?.length ?? Number(value), block.length);
  if (bytes) block.bytes.set(bytes, block.length + WORD_BYTES);
  block.length += WORD_BYTES + (bytes?.length ?? 0);
}

function configOf({ groups }: ParquetFile): ParquetConfig {
  const codec = groups[0]?.chunks[0]?.codec ?? "SNAPPY";
  return ParquetConfig.parse({ format_type: "Parquet", compression_codec: codec.replace("_RAW", "") });
}
