// The views over Iceberg tables. A table has each record once already, so its view only gives the columns
// the names and the nested types that the views over files have.
import { ConfigError } from "@gapless/core";
import {
  ADDITIONAL_PROPERTIES,
  DELETED_AT,
  dataColumns,
  pathStep,
  replacingMark,
} from "@gapless/formats/columns";
import { currentSchema, type Field, MAIN, typeTextOf } from "@gapless/iceberg/catalogs";
import type { Destination } from "../destination.ts";
import { isInTable } from "../schemas.ts";
import { loadTables } from "../tables.ts";
import type { Dialect, ViewSchema } from "./dialect.ts";
import { Projection, type ViewColumn } from "./projection.ts";
import { SYNCED_AT, viewOf } from "./view.ts";

export async function tableViews(
  dialect: Dialect,
  destination: Destination,
  schemas: ViewSchema[],
): Promise<string[]> {
  const catalog = await loadTables(
    destination,
    schemas.map(({ stream }) => stream),
  );
  if (catalog.branch !== MAIN)
    throw new ConfigError(
      'Views read the branch main, and "main_branch_name" names another. Query that branch directly.',
    );
  const statements = schemas.flatMap((schema, index) => {
    const table = catalog.tables[index];
    if (!table?.metadata || !isInTable(schema))
      return `-- ${schema.view} has no table yet. Print this again once it has.\n${viewOf(dialect, schema, [])}`;
    const { setup, relation } = dialect.readTable(
      { ...table, view: schema.view },
      table.metadata.location,
      catalog,
    );
    return [...setup, tableView(dialect, schema, relation, currentSchema(table.metadata).fields)];
  });
  return [...new Set(statements)];
}

function tableView(
  dialect: Dialect,
  { stream, view }: ViewSchema,
  relation: string,
  fields: readonly Field[],
): string {
  const projection = new Projection(dialect, dataColumns(stream.json_schema), false);
  const cellOf = (name: string): string => `_table.${dialect.name(name)}`;
  const parsed = (text: string): string => dialect.unwrapped(dialect.toJson(text));
  const typedValue = (column: ViewColumn): string => {
    const { field, name, type } = column.usual;
    // A field that an older schema did not declare, or declared as another type, is among the leftovers.
    const leftover = projection.valueIn(
      parsed(dialect.lookUp(cellOf(ADDITIONAL_PROPERTIES), String(pathStep(field)))),
      column,
    );
    const stored = fields.find((each) => each.name === name);
    if (!stored) return leftover;
    if (["json", "list", "struct"].includes(type.kind)) {
      const json = stored.type === "string" ? parsed(cellOf(name)) : dialect.toJson(cellOf(name));
      return `coalesce(${projection.valueIn(json, column)}, ${leftover})`;
    }
    const value =
      stored.type === typeTextOf(type)
        ? cellOf(name)
        : projection.valueIn(dialect.toJson(cellOf(name)), column);
    return `coalesce(${value}, ${leftover})`;
  };
  const hidden = [DELETED_AT, replacingMark(projection.columns)?.mark];
  const columns = projection.columns
    .filter(({ field }) => !hidden.includes(field))
    .map((column) => `${typedValue(column)} AS ${dialect.name(column.name)}`);
  if (projection.columns.length === 0)
    columns.push(`${dialect.toJson(cellOf(ADDITIONAL_PROPERTIES))} AS ${ADDITIONAL_PROPERTIES}`);
  const syncedAt = `${dialect.fromMilliseconds(dialect.toJson(cellOf("_airbyte_extracted_at")))} AS ${SYNCED_AT}`;
  return `CREATE OR REPLACE VIEW ${dialect.relation(view)} AS\nSELECT\n  ${[...columns, syncedAt].join(",\n  ")}\nFROM ${relation} AS _table;`;
}
