// Iceberg's types, and how they match the columns that files are written with.
import { jsonIn } from "@gapless/core";
import type { Column, ColumnType, FieldIds } from "@gapless/formats/columns";
import * as z from "zod";

export type FieldType =
  | string
  | { type: "struct"; fields: Field[] }
  | { type: "list"; "element-id": number; element: FieldType; "element-required": boolean }
  | {
      type: "map";
      "key-id": number;
      key: FieldType;
      "value-id": number;
      value: FieldType;
      "value-required": boolean;
    };

export interface Field {
  id: number;
  name: string;
  required: boolean;
  type: FieldType;
  doc?: string | null | undefined;
}

const FieldType: z.ZodType<FieldType> = z.lazy(() =>
  z.union([
    z.string(),
    z.looseObject({ type: z.literal("struct"), fields: z.array(Field) }),
    z.looseObject({
      type: z.literal("list"),
      "element-id": z.int(),
      element: FieldType,
      "element-required": z.boolean(),
    }),
    z.looseObject({
      type: z.literal("map"),
      "key-id": z.int(),
      key: FieldType,
      "value-id": z.int(),
      value: FieldType,
      "value-required": z.boolean(),
    }),
  ]),
);
const Field: z.ZodType<Field> = z.looseObject({
  id: z.int(),
  name: z.string(),
  required: z.boolean(),
  type: FieldType,
  doc: z.string().nullish(),
});

export const Schema = z.looseObject({
  "schema-id": z.int(),
  fields: z.array(Field),
  "identifier-field-ids": z.array(z.int()).nullish(),
});
export type Schema = z.output<typeof Schema>;

const PRIMITIVES = [
  ["string", "string"],
  ["boolean", "boolean"],
  ["integer", "long"],
  ["number", "double"],
  ["date", "date"],
  ["time", "time"],
  ["timestamp", "timestamptz"],
  ["local_timestamp", "timestamp"],
] as const;

/** Starts the comment of a column that is not named as its field is. */
const FROM_FIELD = "From the field ";

export function commentFor({ field }: Column): string {
  return FROM_FIELD + JSON.stringify(field);
}

/** The record's field that a column's comment names. */
export function fieldInComment({ doc }: Field): string | undefined {
  const field = doc?.startsWith(FROM_FIELD) ? jsonIn(doc.slice(FROM_FIELD.length)) : undefined;
  return typeof field === "string" ? field : undefined;
}

/** An optional field for a column, with new ids throughout. */
export function newField({ name, type }: Pick<Column, "name" | "type">, nextId: () => number): Field {
  return { id: nextId(), name, required: false, type: newType(type, nextId) };
}

function newType(type: ColumnType, nextId: () => number): FieldType {
  switch (type.kind) {
    case "struct":
      return { type: "struct", fields: type.columns.map((column) => newField(column, nextId)) };
    case "list":
      return {
        type: "list",
        "element-id": nextId(),
        element: newType(type.item, nextId),
        "element-required": false,
      };
    case "text_map":
      return {
        type: "map",
        "key-id": nextId(),
        key: "string",
        "value-id": nextId(),
        value: "string",
        "value-required": false,
      };
    default:
      return PRIMITIVES.find(([kind]) => kind === type.kind)?.[1] ?? "string";
  }
}

/** Undefined for a type that we cannot write, such as a decimal. */
export function columnTypeOf(type: FieldType): ColumnType | undefined {
  if (typeof type === "string") {
    const kind = PRIMITIVES.find(([, name]) => name === type)?.[0];
    return kind && { kind };
  }
  if (type.type === "map")
    return type.key === "string" && type.value === "string" ? { kind: "text_map" } : undefined;
  if (type.type === "list") {
    const item = columnTypeOf(type.element);
    return item && { kind: "list", item };
  }
  const columns = writableColumns(type.fields);
  return columns.length === type.fields.length ? { kind: "struct", columns } : undefined;
}

/** Leaves out the fields that we cannot write. A dot in a name would make its id ambiguous. */
export function writableColumns(fields: readonly Field[]): Column[] {
  return fields.flatMap(({ name, type }) => {
    const columnType = columnTypeOf(type);
    return columnType && !name.includes(".") ? [{ field: name, name, type: columnType }] : [];
  });
}

function membersOf(type: FieldType): Pick<Field, "id" | "name" | "type">[] {
  if (typeof type === "string") return [];
  if (type.type === "struct") return type.fields;
  if (type.type === "list") return [{ id: type["element-id"], name: "element", type: type.element }];
  return [
    { id: type["key-id"], name: "key", type: type.key },
    { id: type["value-id"], name: "value", type: type.value },
  ];
}

function idsUnder(
  fields: readonly Pick<Field, "id" | "name" | "type">[],
  prefix: string,
): [string, number][] {
  return fields.flatMap(({ id, name, type }): [string, number][] => [
    [prefix + name, id],
    ...idsUnder(membersOf(type), `${prefix}${name}.`),
  ]);
}

export function fieldIdsOf(fields: readonly Field[]): FieldIds {
  return new Map(idsUnder(fields, ""));
}

export function highestId(fields: readonly Field[]): number {
  return idsUnder(fields, "").reduce((highest, [, id]) => Math.max(highest, id), 0);
}

/** Such as `list<string>`. Types that differ only in ids, or in what is required, read the same. */
export function typeText(type: FieldType): string {
  if (typeof type === "string") return type;
  const text = (member: Pick<Field, "name" | "type">): string =>
    (type.type === "struct" ? `${member.name}: ` : "") + typeText(member.type);
  return `${type.type}<${membersOf(type).map(text).join(", ")}>`;
}

/** The same field with nothing required in it, which is a change that every reader accepts. */
export function optionalField(field: Field): Field {
  return { ...field, required: false, type: optionalType(field.type) };
}

function optionalType(type: FieldType): FieldType {
  if (typeof type === "string") return type;
  if (type.type === "struct") return { ...type, fields: type.fields.map(optionalField) };
  if (type.type === "list")
    return { ...type, element: optionalType(type.element), "element-required": false };
  return { ...type, value: optionalType(type.value), "value-required": false };
}

const MEANINGFUL_KEYS = [
  ...["id", "name", "required", "type", "fields"],
  ...["element-id", "element", "element-required"],
  ...["key-id", "key", "value-id", "value", "value-required"],
];

/** Whether a schema has just these fields, none of them an identifier. Comments do not count. */
export function hasFields(schema: Schema, fields: readonly Field[]): boolean {
  const [own, wanted] = [schema.fields, fields].map((some) => JSON.stringify(some, MEANINGFUL_KEYS));
  return own === wanted && !schema["identifier-field-ids"]?.length;
}

/** The type that a new field for such a column has. */
export function typeTextOf(type: ColumnType): string {
  return typeText(newType(type, () => 0));
}
