// What the rows of Avro and Parquet have in common.
import type { Column, ColumnType } from "../column.ts";
import { ADDITIONAL_PROPERTIES, RESERVED_NAMES, TIME_COLUMNS } from "../metadata-columns.ts";
import { membersOf, recordLine, recordRebuilder } from "./rebuild.ts";

/** Both formats store a map as they store such a list. */
export const MAP_ENTRIES: ColumnType = {
  kind: "list",
  itemsRequired: true,
  item: {
    kind: "struct",
    columns: ["key", "value"].map((name) => ({
      field: name,
      name,
      type: { kind: "string" },
      required: true,
    })),
  },
};

/** Makes a line of a row that has a cell for each of `stored`. */
export function lineMaker(stored: readonly Column[], declared: readonly Column[]): (row: unknown) => string {
  const timeAt = stored.findIndex(({ name }) => TIME_COLUMNS.includes(name));
  const leftoversAt = stored.findIndex(({ name }) => name === ADDITIONAL_PROPERTIES);
  const isData = ({ name }: Column): boolean => !RESERVED_NAMES.includes(name);
  const dataAt = stored.flatMap((column, index) => (isData(column) ? index : []));
  const rebuild = recordRebuilder(stored.filter(isData), declared);
  return (row) => {
    const cells = membersOf(row);
    const data = dataAt.map((index) => cells[index]);
    return recordLine(cells[timeAt], rebuild(data, membersOf(cells[leftoversAt]).map(membersOf)));
  };
}
