import { isDeepStrictEqual } from "node:util";
import { isObject, objectsIn } from "@gapless/core";
import avro from "avsc";
import type { Header } from "../avro/container.ts";
import { bigLong } from "../avro/row-type.ts";
import { avroSchema, numbered, ORIGINAL_NAME, SIMPLE_TYPES } from "../avro/schema.ts";
import type { Column, ColumnType } from "../column.ts";
import type { ByteSource } from "../parquet/reading/file.ts";
import { openAvro, schemaOf } from "../stored/avro.ts";
import { inBatches } from "./rebuild.ts";
import { lineMaker, MAP_ENTRIES } from "./typed-rows.ts";

interface RowType {
  columns: Column[];
  type: avro.Type;
}

/** By the schema's text. A stream's files have few, and the library compiles each. */
const layouts = new Map<string, RowType>();

export async function* avroRecords(file: ByteSource, declared: readonly Column[]): AsyncGenerator<Buffer> {
  const { header, blocks } = await openAvro(file);
  const layout = rowTypeOf(header);
  const lineOf = lineMaker(layout.columns, declared);
  function* linesIn(bytes: Buffer, count: number): Generator<string> {
    for (let row = 0, at = 0; row < count; row++) {
      const { value, offset } = layout.type.decode(bytes, at);
      if (offset < 0) throw new Error("a row is cut short");
      at = offset;
      yield lineOf(value);
    }
  }
  for await (const { data, count } of blocks) yield* inBatches(linesIn(data, count));
}

/** The type names each member by its place. */
export function rowTypeOf(header: Header): RowType {
  const text = schemaOf(header);
  const layout = layouts.get(text) ?? layoutOf(JSON.parse(text));
  layouts.set(text, layout);
  return layout;
}

function layoutOf(schema: unknown): RowType {
  const columns = columnsOf(schema);
  const type = avro.Type.forSchema(avroSchema("row", numbered(columns)) as avro.Schema, {
    typeHook: (part) => ((isObject(part) ? part.type : part) === "long" ? bigLong : undefined),
  });
  return { columns, type };
}

function columnsOf(record: unknown): Column[] {
  return objectsIn(isObject(record) && record.fields).map(({ name, doc, type }) => ({
    name: String(name),
    field: String(doc).startsWith(ORIGINAL_NAME) ? String(doc).slice(ORIGINAL_NAME.length) : String(name),
    type: typeOf(type),
    ...(!Array.isArray(type) && { required: true }),
  }));
}

function typeOf(schema: unknown): ColumnType {
  // Every union is null and one type.
  if (Array.isArray(schema)) return typeOf(schema[1]);
  const { type, items } = isObject(schema) ? schema : {};
  if (type === "record") return { kind: "struct", columns: columnsOf(schema) };
  if (type === "map") return MAP_ENTRIES;
  if (type === "array")
    return { kind: "list", item: typeOf(items), ...(!Array.isArray(items) && { itemsRequired: true }) };
  const kinds = Object.keys(SIMPLE_TYPES) as (keyof typeof SIMPLE_TYPES)[];
  const kind = kinds.find((each) => isDeepStrictEqual(SIMPLE_TYPES[each], schema));
  if (!kind) throw new Error("it has a type that no destination writes");
  return { kind };
}
