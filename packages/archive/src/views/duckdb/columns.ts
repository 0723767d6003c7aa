// Takes a value straight from a column of Parquet or Avro.
import { type ColumnType, csvHeaders } from "@gapless/formats/columns";
import type { FileSet, ViewColumn } from "../dialect.ts";
import { inUtc, name, parse, structOf, TYPES, text } from "./syntax.ts";

/**
 * Files of an older schema may hold the column as any type. DuckDB decides `typeof` once, when it plans the
 * query, so only a column whose type differs pays for the way through JSON.
 */
export function columnValue(
  cell: string,
  { usual, safe }: ViewColumn,
  viaJson: string,
  { files, isCurrent }: { files: FileSet; isCurrent: boolean },
): string {
  const isAvro = files.format === "avro";
  const type = storedType(usual.type, isAvro);
  const hasTwoForms =
    files.schema.bigquery_safe !== undefined &&
    (safe?.name !== usual.name || storedType(safe.type, isAvro) !== type);
  // A cast between structs that share no field is refused even where it is never run.
  if (hasTwoForms || (!isCurrent && hasStruct(usual.type))) return viaJson;
  const value = inView(`TRY_CAST(${cell} AS ${type})`, usual.type, isAvro, 0);
  return `CASE WHEN typeof(${cell}) = typeof(NULL::${type}) THEN ${value} ELSE ${viaJson} END`;
}

function hasStruct(type: ColumnType): boolean {
  return type.kind === "list" ? hasStruct(type.item) : type.kind === "struct";
}

function storedType(type: ColumnType, isAvro: boolean): string {
  if (type.kind === "list") return `${storedType(type.item, isAvro)}[]`;
  if (type.kind === "struct")
    return `STRUCT(${type.columns.map((each) => `${name(each.name)} ${storedType(each.type, isAvro)}`).join(", ")})`;
  return type.kind === "timestamp" && isAvro ? "TIMESTAMP" : (TYPES[type.kind] ?? "VARCHAR");
}

/** In a view, fields have their own names again, and JSON text is JSON. What needs no change is left as it is. */
function inView(value: string, type: ColumnType, isAvro: boolean, depth: number): string {
  if (type.kind === "json") return parse(`nullif(${value}, 'null')`);
  if (type.kind === "timestamp" && isAvro) return inUtc(value);
  if (type.kind === "list") {
    const variable = `_item${depth}`;
    const item = inView(variable, type.item, isAvro, depth + 1);
    return item === variable ? value : `list_transform(${value}, lambda ${variable}: ${item})`;
  }
  if (type.kind !== "struct") return value;
  const names = csvHeaders(type.columns);
  const fields = type.columns.map((column, index) => {
    const [stored, shown] = [`(${value})[${text(column.name)}]`, names[index] ?? column.name];
    const given = inView(stored, column.type, isAvro, depth);
    return { shown, given, isChanged: given !== stored || shown !== column.name };
  });
  if (!fields.some(({ isChanged }) => isChanged)) return value;
  return `CASE WHEN ${value} IS NOT NULL THEN ${structOf(fields.map(({ shown, given }) => [shown, given]))} END`;
}
