import type { Change, InputRecord } from "@gapless/core/destination";
import type { Refusals } from "../bigquery/warnings.ts";
import { Block } from "../block.ts";
import type { Column } from "../column.ts";
import type { RowShape } from "../encoder.ts";
import { Leftovers } from "../leftovers.ts";
import { METADATA_COLUMNS, typedColumns } from "../metadata-columns.ts";
import { blankRepeatedKeys } from "../repeated-keys.ts";
import { UUID_LENGTH, writeUuid } from "../uuid.ts";
import { type Cell, LazyList, LongRow, Row } from "./cells.ts";
import { DataReader } from "./data-reader.ts";
import { Text } from "./text.ts";

const changeTexts = ({ field, change, reason }: Change): string[] => [field, change, reason];
const changeRow = (change: Change): Row => new Row(changeTexts(change).map((text) => Text.of(text)));

/** Makes rows of text in one buffer, each in place of the last. A buffer for each text took most of the time. */
function passingRows(): (texts: string[]) => Row {
  const block = new Block();
  return (texts) => {
    block.length = 0;
    return new Row(
      texts.map((text) => {
        const start = block.length;
        block.text(text);
        return new Text(block.bytes, start, block.length);
      }),
    );
  };
}

/** Turns a stream's records into the typed rows of Avro and Parquet. */
export class RowReader {
  readonly columns: readonly Column[];
  readonly #stream: RowShape;
  readonly #leftovers = new Leftovers();
  readonly #data: DataReader;
  readonly #id: Buffer = Buffer.alloc(UUID_LENGTH);
  readonly #idText: Text = new Text(this.#id);

  constructor(stream: RowShape) {
    this.#stream = stream;
    this.columns = typedColumns(stream.metadata, stream.columns);
    const first = METADATA_COLUMNS[stream.metadata].length;
    const layout = { columns: stream.columns, first, width: this.columns.length };
    this.#data = new DataReader(layout, this.#leftovers, stream.bigquerySafe);
  }

  /** The row's text cells are views of the record's bytes, and hold only until the next row is read. */
  read(record: InputRecord): Row {
    const leftovers = this.#leftovers;
    leftovers.startRecord(record.changes);
    const row = this.#data.read(record, "keep");
    if (leftovers.isIncomplete || this.#data.isIncomplete) return this.#readLong(record);
    const { texts, changes } = leftovers;
    const map = texts && Object.fromEntries(Array.from(texts, ([path, text]) => [path, Text.of(text)]));
    this.#addOwnCells(row, record, () => changes.map(changeRow), map);
    return row;
  }

  /** What the rows since the last call hold that BigQuery would refuse. */
  takeRefusals(): Refusals {
    const refusals = new Map(this.#data.refusals);
    this.#data.refusals.clear();
    return refusals;
  }

  /** Time is spent to save memory: each list, and each of the two lists of leftovers, is one more reading. */
  #readLong(record: InputRecord): LongRow {
    const leftovers = this.#leftovers;
    blankRepeatedKeys(record, this.#stream.columns);
    const readAgain = (): Row => this.#data.read(record, "discard");
    const rowOf = passingRows();
    const changes = new LazyList((visit) => {
      for (const change of record.changes) visit(changeRow(change));
      leftovers.replayChanges(readAgain, (change) => visit(rowOf(changeTexts(change))));
    });
    const map =
      leftovers.texts &&
      new LazyList((visit) => leftovers.replayTexts(readAgain, (path, text) => visit(rowOf([path, text]))));
    const row = new LongRow(this.#data.read(record, "lazy").cells);
    this.#addOwnCells(row, record, () => changes, map);
    return row;
  }

  /** These follow the order of `typedColumns`. */
  #addOwnCells({ cells }: Row, record: InputRecord, changes: () => Cell, map: Cell | undefined): void {
    writeUuid(this.#id, 0);
    cells[0] = this.#idText;
    cells[1] = BigInt(record.emittedAt);
    if (this.#stream.metadata !== "classic") {
      cells[2] = new Row([BigInt(this.#stream.syncId), changes()]);
      cells[3] = BigInt(this.#stream.generationId);
    }
    cells[cells.length - 1] = map ?? null;
  }
}
