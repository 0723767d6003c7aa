// DuckDB's values as text and as JSON, with no digit lost.
import {
  DuckDBArrayValue,
  DuckDBListValue,
  DuckDBMapValue,
  DuckDBStructValue,
  DuckDBTimestampTZValue,
  type DuckDBType,
  DuckDBUnionValue,
  type DuckDBValue,
  DuckDBVariantValue,
  DuckDBTypeId as Id,
} from "@duckdb/node-api";
import { jsonIn } from "@gapless/core";

const NUMBERS = new Set<Id | undefined>([
  ...[Id.TINYINT, Id.SMALLINT, Id.INTEGER, Id.BIGINT, Id.HUGEINT, Id.BIGNUM],
  ...[Id.UTINYINT, Id.USMALLINT, Id.UINTEGER, Id.UBIGINT, Id.UHUGEINT],
  ...[Id.FLOAT, Id.DOUBLE, Id.DECIMAL],
]);
const TIMESTAMPS = new Set<Id | undefined>([Id.TIMESTAMP, Id.TIMESTAMP_S, Id.TIMESTAMP_MS, Id.TIMESTAMP_NS]);
const NESTED = [DuckDBListValue, DuckDBArrayValue, DuckDBStructValue, DuckDBMapValue];
/** The most that a single-precision number needs. */
const FLOAT_DIGITS = 9;

DuckDBTimestampTZValue.timezoneOffsetInMinutes = 0;

export function isNumeric({ typeId }: DuckDBType): boolean {
  return NUMBERS.has(typeId);
}

/** Lists, structs and maps are JSON. */
export function textOf(value: DuckDBValue, type: DuckDBType | undefined): string | null {
  if (value === null || typeof value === "string") return value;
  if (value instanceof DuckDBUnionValue || value instanceof DuckDBVariantValue)
    return textOf(value.value, heldType(value, type));
  if (NESTED.some((kind) => value instanceof kind)) return jsonOf(value, type);
  if (value instanceof DuckDBTimestampTZValue) return withT(value).replace(/\+00$/, "Z");
  if (TIMESTAMPS.has(type?.typeId)) return withT(value);
  return String(type?.typeId === Id.FLOAT ? shortestFloat(Number(value)) : value);
}

export function jsonOf(value: DuckDBValue, type: DuckDBType | undefined): string {
  if (value === null || typeof value === "boolean") return String(value);
  if (value instanceof DuckDBUnionValue || value instanceof DuckDBVariantValue)
    return jsonOf(value.value, heldType(value, type));
  const inner = type && "valueType" in type ? type.valueType : undefined;
  if (value instanceof DuckDBListValue || value instanceof DuckDBArrayValue)
    return `[${value.items.map((item) => jsonOf(item, inner)).join(",")}]`;
  if (value instanceof DuckDBMapValue) {
    const keyType = type?.typeId === Id.MAP ? type.keyType : undefined;
    return objectOf(value.entries.map((entry) => [textOf(entry.key, keyType), jsonOf(entry.value, inner)]));
  }
  if (value instanceof DuckDBStructValue) {
    const types = type?.typeId === Id.STRUCT ? type : undefined;
    // An object's own order would put the names that are numbers first.
    const names =
      types?.entryNames.filter((name) => Object.hasOwn(value.entries, name)) ?? Object.keys(value.entries);
    return objectOf(
      names.map((name) => [name, jsonOf(value.entries[name] ?? null, types?.typeForEntry(name))]),
    );
  }
  const text = textOf(value, type) ?? "";
  const isBare = type?.alias === "JSON" || NUMBERS.has(type?.typeId) || typeof value === "bigint";
  // JSON has no NaN and no infinity, although DuckDB's does.
  return isBare && jsonIn(text) !== undefined ? text.replace(/[\t\r\n]/g, " ") : JSON.stringify(text);
}

function objectOf(members: (string | null)[][]): string {
  return `{${members.map(([name, json]) => `${JSON.stringify(name)}:${json}`).join(",")}}`;
}

function heldType(
  value: DuckDBUnionValue | DuckDBVariantValue,
  type: DuckDBType | undefined,
): DuckDBType | undefined {
  if (value instanceof DuckDBVariantValue) return value.type;
  return type?.typeId === Id.UNION ? type.memberTypeForTag(value.tag) : undefined;
}

function withT(timestamp: DuckDBValue): string {
  return String(timestamp).replace(/(?<=-\d\d) (?=\d)/, "T");
}

/** As a double, 1.1 in single precision would print as 1.100000023841858. */
function shortestFloat(value: number): number {
  for (let digits = 1; digits <= FLOAT_DIGITS; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return value;
}
