import type { ColumnType } from "@gapless/formats/columns";

/** Any other kind is stored as text. */
export const TYPES: Partial<Record<ColumnType["kind"], string>> = {
  boolean: "BOOLEAN",
  integer: "BIGINT",
  number: "DOUBLE",
  date: "DATE",
  time: "TIME",
  timestamp: "TIMESTAMPTZ",
};

export const name = (identifier: string): string => `"${identifier.replaceAll('"', '""')}"`;
export const text = (value: string): string => `'${value.replaceAll("'", "''")}'`;
export const pointer = (field: string): string =>
  text(`/${field.replaceAll("~", "~0").replaceAll("/", "~1")}`);

export const member = (json: string, field: string): string => `(${json} -> ${pointer(field)})`;
export const parse = (value: string): string => `TRY_CAST(${value} AS JSON)`;
export const unwrapped = (json: string): string => parse(`${json} ->> '$'`);
export const structOf = (fields: [name: string, value: string][]): string =>
  `{${fields.map(([field, value]) => `${text(field)}: ${value}`).join(", ")}}`;

export const fromMilliseconds = (value: string): string =>
  `make_timestamptz(TRY_CAST(${value} AS BIGINT) * 1000)`;
/** The Avro reader gives a time in UTC without saying so. */
export const inUtc = (timestamp: string): string => `make_timestamptz(epoch_us(${timestamp}))`;
