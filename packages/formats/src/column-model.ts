import type { Column, ColumnType, ScalarKind } from "./column.ts";
import { RESERVED_NAMES } from "./metadata-columns.ts";
import { distinctNames, safeName } from "./names.ts";

type Schema = Record<string, unknown>;

/** One form that a value may take, with the references that were followed to reach it. */
interface Branch {
  schema: Schema;
  via: ReadonlySet<string>;
}

/** BigQuery loads no more than 15 levels, and a list takes two of them in Parquet. */
const MAX_LEVELS = 14;
/** References can multiply a small schema without end. Past this many nested parts, the rest is JSON text. */
const MAX_NESTED_PARTS = 20_000;
const JSON_TEXT: ColumnType = { kind: "json" };
const TEMPORAL_FORMATS = new Map<unknown, ScalarKind>([
  ["date", "date"],
  ["time", "time"],
  ["date-time", "timestamp"],
]);
const TEXT_KINDS = new Set(["string", ...TEMPORAL_FORMATS.values()]);
const WITHOUT_ZONE = "timestamp_without_timezone";
const WELL_KNOWN_TYPES: Record<string, Schema> = {
  String: { type: "string" },
  BinaryData: { type: "string" },
  Boolean: { type: "boolean" },
  Integer: { type: "integer" },
  Number: { type: "number" },
  Date: { type: "string", format: "date" },
  TimeWithTimezone: { type: "string", format: "time" },
  TimeWithoutTimezone: { type: "string", format: "time" },
  TimestampWithTimezone: { type: "string", format: "date-time" },
  TimestampWithoutTimezone: { type: "string", format: "date-time", airbyte_type: WITHOUT_ZONE },
};

function isSchema(value: unknown): value is Schema {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function listed(value: unknown): unknown[] {
  if (value === undefined || value === null) return [];
  return Array.isArray(value) ? value : [value];
}

function resolve(reference: string, root: unknown): unknown {
  const [document, pointer = ""] = reference.split("#");
  if (document === "WellKnownTypes.json") return WELL_KNOWN_TYPES[pointer.replace("/definitions/", "")];
  if (document !== "") return undefined;
  let target = root;
  for (const step of pointer.split("/").slice(1)) {
    const key = step.replaceAll("~1", "/").replaceAll("~0", "~");
    target = typeof target === "object" && target !== null ? Reflect.get(target, key) : undefined;
  }
  return target;
}

function kindOf({ type, format, airbyte_type }: Schema): ColumnType["kind"] {
  if (type === "object") return "struct";
  if (type === "array") return "list";
  if (type === "string") return TEMPORAL_FORMATS.get(format) ?? "string";
  if (type === "number") return airbyte_type === "integer" ? "integer" : "number";
  return type === "integer" || type === "boolean" ? type : "json";
}

class SchemaReader {
  readonly #root: unknown;
  readonly #isForTable: boolean;
  #partsLeft = MAX_NESTED_PARTS;

  constructor(root: unknown, isForTable: boolean) {
    this.#root = root;
    this.#isForTable = isForTable;
  }

  /** Opens references, type lists and combinations into branches of one type each, leaving out null. */
  branches(schema: unknown, via: ReadonlySet<string>, depth = 0): Branch[] {
    const anything: Branch[] = [{ schema: {}, via }];
    if (!isSchema(schema) || depth > MAX_LEVELS || (depth > 1 && this.#partsLeft-- < 0)) return anything;
    const reference = schema.$ref;
    if (typeof reference === "string") {
      if (via.has(reference)) return anything;
      return this.branches(resolve(reference, this.#root), new Set([...via, reference]), depth + 1);
    }
    const open = (parts: unknown): Branch[] =>
      listed(parts).flatMap((part) => this.branches(part, via, depth + 1));
    const implied = schema.properties ? "object" : schema.items ? "array" : undefined;
    const types = listed(schema.type ?? implied);
    const own = types.filter((type) => type !== "null").map((type) => ({ schema: { ...schema, type }, via }));
    const choices = [...open(schema.oneOf), ...open(schema.anyOf)];
    // A part without a type widens a choice to anything, but adds nothing to a type that is already given.
    const typed = (branch: Branch): boolean => branch.schema.type !== undefined;
    const all = [
      ...own,
      ...(own.length > 0 ? choices.filter(typed) : choices),
      ...open(schema.allOf).filter(typed),
    ];
    return all.length > 0 || types.length > 0 ? all : anything;
  }

  columns(objects: readonly Branch[], level: number, reserved?: readonly string[]): Column[] {
    const forms = new Map<string, Branch[]>();
    for (const { schema, via } of objects) {
      for (const [field, part] of Object.entries(isSchema(schema.properties) ? schema.properties : {})) {
        if (level > 0) this.#partsLeft--;
        forms.set(field, [...(forms.get(field) ?? []), ...this.branches(part, via)]);
      }
    }
    const names = distinctNames([...forms.keys()], safeName, reserved);
    return [...forms].map(([field, branches]) => ({
      field,
      name: names.get(field) ?? field,
      type: this.#type(branches, level + 1),
    }));
  }

  #type(branches: readonly Branch[], level: number): ColumnType {
    const kinds = [...new Set(branches.map(({ schema }) => kindOf(schema)))];
    const [kind = "json"] = kinds;
    if (kinds.length > 1) {
      if (kinds.every((each) => each === "integer" || each === "number")) return { kind: "number" };
      return kinds.every((each) => TEXT_KINDS.has(each)) ? { kind: "string" } : JSON_TEXT;
    }
    const isLocal =
      kind === "timestamp" && branches.every(({ schema }) => schema.airbyte_type === WITHOUT_ZONE);
    if (isLocal && this.#isForTable) return { kind: "local_timestamp" };
    if (kind !== "struct" && kind !== "list") return { kind };
    if (this.#isForTable || level >= MAX_LEVELS || this.#partsLeft < 0) return JSON_TEXT;
    if (kind === "struct") {
      const columns = this.columns(branches, level);
      return columns.length > 0 ? { kind, columns } : JSON_TEXT;
    }
    if (branches.some(({ schema }) => listed(schema.items).length === 0)) return JSON_TEXT;
    const items = branches.flatMap(({ schema, via }) =>
      listed(schema.items).flatMap((item) => this.branches(item, via)),
    );
    return { kind, item: this.#type(items, level + 2) };
  }
}

/** A stream's declared fields, in the schema's order. Any input is taken: what is unclear becomes JSON text. */
export function dataColumns(jsonSchema: unknown): Column[] {
  return declaredColumns(jsonSchema, false);
}

/** The same for a table, whose columns outlive any one schema: objects and arrays are JSON text. */
export function tableColumns(jsonSchema: unknown): Column[] {
  return declaredColumns(jsonSchema, true);
}

function declaredColumns(jsonSchema: unknown, isForTable: boolean): Column[] {
  const reader = new SchemaReader(jsonSchema, isForTable);
  return reader.columns(reader.branches(jsonSchema, new Set(["#"])), 0, RESERVED_NAMES);
}

/** The columns' headers in flattened CSV, where a field keeps its spelling unless the name is taken. */
export function csvHeaders(columns: readonly Column[]): string[] {
  const fields = columns.map(({ field }) => field);
  const names = distinctNames(
    fields,
    (field, suffix = "") => (field.toWellFormed() || "_") + suffix,
    RESERVED_NAMES,
  );
  return fields.map((field) => names.get(field) ?? field);
}
