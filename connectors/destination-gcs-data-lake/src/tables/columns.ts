// Fits a stream's fields to the columns that its table has. No column is dropped, and no stored value changes type.
import {
  ADDITIONAL_PROPERTIES,
  type Column,
  METADATA_COLUMNS,
  RESERVED_NAMES,
  safeName,
  typedColumns,
} from "@gapless/formats/columns";
import {
  columnTypeOf,
  commentFor,
  type Field,
  fieldInComment,
  newField,
  optionalField,
  typeText,
  typeTextOf,
  unsafeTable,
} from "@gapless/iceberg";

/** A column of the stream's files, with the table's field for it. */
export type BoundColumn = Column & { id: number };

export interface Fit {
  fields: Field[];
  /** The stream's own fields that have a column to go into. */
  columns: BoundColumn[];
  warnings: string[];
}

export interface Fitting {
  table: string;
  existing: readonly Field[];
  lastId: number;
  /** Fields that a failed replacement added. Taking them up again keeps the list of schemas from growing. */
  pending: readonly Field[];
  /** Whether a field whose type has changed gets a new column, which only a replacement of all rows allows. */
  mayRetype: boolean;
}

const WIDER: Record<string, string> = { int: "long", float: "double" };
const OWN_NAMES = new Set([...METADATA_COLUMNS.table.map(({ name }) => name), ADDITIONAL_PROPERTIES]);

export function fitColumns(declared: readonly Column[], fitting: Fitting): Fit {
  const fields = fitting.existing.map(optionalField);
  const matches = matchFields(declared, fields);
  const fit: Fit = { fields, columns: [], warnings: [] };
  let { lastId } = fitting;
  const create = (column: Column, name: string): Field => {
    const isAlike = (field: Field): boolean =>
      field.name === name && typeText(field.type) === typeTextOf(column.type);
    const field = fitting.pending.find(isAlike) ?? newField({ name, type: column.type }, () => ++lastId);
    return name === column.field ? field : { ...field, doc: commentFor(column) };
  };

  for (const column of typedColumns("table", declared)) {
    const isOwn = OWN_NAMES.has(column.name);
    const found = isOwn ? fields.find(({ name }) => name.toLowerCase() === column.name) : matches.get(column);
    if (isOwn && found && found.name !== column.name)
      throw unsafeTable(fitting.table, `its column ${found.name} is not in lower case`);
    const wanted = typeTextOf(column.type);
    let field = found ? widened(found) : create(column, freeName(column, fields));
    if (typeText(field.type) !== wanted) {
      const has = `its column ${field.name} has the type ${typeText(field.type)}`;
      if (fitting.mayRetype) field = create(column, field.name);
      else if (isOwn) throw unsafeTable(fitting.table, `${has}, where ${wanted} is needed`);
      else {
        fit.warnings.push(
          `The table ${fitting.table} is sent ${wanted} values, but ${has}. Those that do not fit go into ${ADDITIONAL_PROPERTIES}, until an overwrite or a refresh changes the type.`,
        );
      }
    }
    fields[found ? fields.indexOf(found) : fields.length] = field;
    const type =
      typeText(field.type) === wanted
        ? column.type
        : typeof field.type === "string" && columnTypeOf(field.type);
    if (type && !isOwn && !field.name.includes("."))
      fit.columns.push({ field: column.field, name: field.name, type, id: field.id });
  }
  return fit;
}

/** The fields that `other` has and `fields` lacks, added under names that are free. */
export function withFieldsOf(other: readonly Field[], fields: readonly Field[]): Field[] {
  const all = [...fields];
  for (const field of other) {
    if (!all.some(({ id }) => id === field.id)) all.push({ ...field, name: freeName(field, all) });
  }
  return all;
}

function widened(field: Field): Field {
  return { ...field, type: (typeof field.type === "string" && WIDER[field.type]) || field.type };
}

/** A column's comment decides first, so that a new field with a similar name cannot take over an old column. */
function matchFields(declared: readonly Column[], fields: readonly Field[]): Map<Column, Field> {
  const free = new Set(fields.filter(({ name }) => !RESERVED_NAMES.includes(name)));
  const matches = new Map<Column, Field>();
  const match = (ofField: (field: Field) => string | false, ofColumn: (column: Column) => string): void => {
    const byLabel = new Map(Array.from(free, (field) => [ofField(field), field]));
    for (const column of declared) {
      const field = matches.has(column) ? undefined : byLabel.get(ofColumn(column));
      if (field && free.delete(field)) matches.set(column, field);
    }
  };
  const ownName = (field: Field): string | false => fieldInComment(field) === undefined && field.name;
  match(({ doc }) => doc ?? false, commentFor);
  match(ownName, ({ field }) => field);
  match(ownName, ({ name }) => name);
  match(
    (field) => ownName(field) && field.name.toLowerCase(),
    ({ name }) => name.toLowerCase(),
  );
  return matches;
}

/** Most engines ignore case in a column's name. */
function freeName({ name }: { name: string }, fields: readonly Field[]): string {
  const isTaken = (candidate: string): boolean =>
    fields.some((field) => field.name.toLowerCase() === candidate.toLowerCase());
  let free = name;
  for (let copy = 2; isTaken(free); copy++) free = safeName(name, `_${copy}`);
  return free;
}
