import type { Clearing } from "@gapless/core/erasing";
import type { Header } from "../avro/container.ts";
import { bigLong } from "../avro/row-type.ts";
import type { Column, ColumnType } from "../column.ts";
import { rowTypeOf } from "../records/avro.ts";
import type { RecordOptions } from "../records/index.ts";
import { membersOf } from "../records/rebuild.ts";
import { lineMaker } from "../records/typed-rows.ts";
import { copyAvro, layoutOf, openAvro } from "../stored/avro.ts";
import { type Cell, Row } from "../typed/cells.ts";
import { rowClearer } from "./cells.ts";
import type { Editor } from "./editor.ts";
import { sieves } from "./sieve.ts";

type ClearRow = (row: Buffer, clearing: Clearing) => Buffer;

const sieveFor = sieves((integer) => bigLong.toBuffer(integer));

export function avroEditor({ declared }: RecordOptions): Editor {
  return {
    async find(file, texts, visit) {
      const sieve = sieveFor(texts);
      const { header, blocks } = await openAvro(file);
      const { columns, type } = rowTypeOf(header);
      const [skipRow, lineOf] = [layoutOf(header).skip(0), lineMaker(columns, declared)];
      let row = 0;
      for await (const { count, data } of blocks) {
        for (let left = count, end = 0; left > 0; left--, row++) {
          const start = end;
          end = skipRow(data, start);
          if (sieve?.mayHold(data.subarray(start, end)) ?? true)
            visit(row, lineOf(type.decode(data, start).value));
        }
      }
    },
    copy(file, changes, output) {
      let clear: ClearRow | undefined;
      let row = 0;
      const copyOf = (bytes: Buffer, header: Header): Buffer | undefined => {
        const change = changes.get(row++);
        if (change === undefined) return bytes;
        if (change === "goes") return undefined;
        clear ??= avroClearer(header, declared);
        return clear(bytes, change);
      };
      return copyAvro([file], copyOf, output);
    },
  };
}

function avroClearer(header: Header, declared: readonly Column[]): ClearRow {
  const { columns, type } = rowTypeOf(header);
  const clear = rowClearer(columns, declared);
  return (row, clearing) =>
    type.toBuffer(writable({ kind: "struct", columns }, clear(type.fromBuffer(row), clearing)));
}

/** The library asks a struct for its members by name, which a `Row` answers. */
function writable(type: ColumnType, cell: unknown): unknown {
  if (cell === null || cell === undefined) return null;
  const members = type.kind === "list" || type.kind === "struct" ? membersOf(cell) : [];
  if (type.kind === "list") return members.map((item) => writable(type.item, item));
  if (type.kind !== "struct") return cell;
  return new Row(type.columns.map((column, index) => writable(column.type, members[index]) as Cell));
}
