// Iceberg tables as versions. A table has each record once already, so a view only gives its columns
// the names and the nested types that the views over files have.
import { ConfigError } from "@gapless/core";
import { ADDITIONAL_PROPERTIES, pathStep } from "@gapless/formats/columns";
import { currentSchema, type Field, MAIN, typeTextOf } from "@gapless/iceberg/catalogs";
import type { Destination } from "../destination.ts";
import { isInTable } from "../schemas.ts";
import { loadTables } from "../tables.ts";
import type { Dialect, ViewColumn, ViewSchema } from "./dialect.ts";
import type { StreamView, Versions } from "./view.ts";

/** Looks the tables up. A stream that has none yet has no versions. */
export async function tableVersions(
  dialect: Dialect,
  destination: Destination,
  schemas: ViewSchema[],
): Promise<(schema: ViewSchema, view: StreamView) => Versions> {
  const catalog = await loadTables(
    destination,
    schemas.map(({ stream }) => stream),
  );
  if (catalog.branch !== MAIN)
    throw new ConfigError(
      'Views read the branch main, and "main_branch_name" names another. Query that branch directly.',
    );
  return (schema, view) => {
    const table = catalog.tables[schemas.indexOf(schema)];
    if (!table?.metadata || !isInTable(schema)) return { setup: [], queries: [] };
    const { setup, relation } = dialect.readTable(
      { ...table, view: schema.view },
      table.metadata.location,
      catalog,
    );
    return { setup, queries: [tableQuery(dialect, view, relation, currentSchema(table.metadata).fields)] };
  };
}

function tableQuery(dialect: Dialect, view: StreamView, relation: string, fields: readonly Field[]): string {
  const { projection } = view;
  const cellOf = (name: string): string => `_table.${dialect.name(name)}`;
  const typedValue = (column: ViewColumn): string => {
    const { field, name, type } = column.usual;
    // A field that an older schema did not declare, or declared as another type, is among the leftovers.
    const leftover = projection.valueIn(
      dialect.parse(dialect.lookUp(cellOf(ADDITIONAL_PROPERTIES), String(pathStep(field)))),
      column,
    );
    const stored = fields.find((each) => each.name === name);
    if (!stored) return leftover;
    if (["json", "list", "struct"].includes(type.kind)) {
      const json = stored.type === "string" ? dialect.parse(cellOf(name)) : dialect.toJson(cellOf(name));
      return `coalesce(${projection.valueIn(json, column)}, ${leftover})`;
    }
    const value =
      stored.type === typeTextOf(type)
        ? cellOf(name)
        : projection.valueIn(dialect.toJson(cellOf(name)), column);
    return `coalesce(${value}, ${leftover})`;
  };
  const values =
    projection.columns.length > 0
      ? projection.columns.map(typedValue)
      : [dialect.toJson(cellOf(ADDITIONAL_PROPERTIES))];
  const syncedAt = dialect.fromMilliseconds(dialect.toJson(cellOf("_airbyte_extracted_at")));
  return view.select(values, syncedAt, "0", `${relation} AS _table`);
}
