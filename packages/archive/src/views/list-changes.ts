// Where one stream logs what was put on and taken off a list in another's records, a view applies the log.
import type { Column } from "@gapless/formats/columns";
import * as z from "zod";
import type { Dialect, ViewColumn } from "./dialect.ts";
import type { Projection } from "./projection.ts";

/** A record's field, and the change's field that must equal it. */
const Matching = z.record(z.string(), z.string());

const Target = z.object({
  stream: z.string(),
  match: Matching,
  /** Where the list is a field of each item of another list: that list, and which item a change is for. */
  within: z.object({ field: z.string(), match: Matching }).optional(),
  field: z.string(),
  /** The field beside the list that has the position of the last change that it includes. */
  position: z.string(),
});
type Target = z.output<typeof Target>;

/** As a source declares it. Each name is a field's. */
export const ListChanges = z.object({
  stream: z.string(),
  /** A whole number that rises from change to change. */
  position: z.string(),
  added: z.string(),
  removed: z.string(),
  applies_to: z.array(Target),
});
export type ListChanges = z.output<typeof ListChanges>;

export interface ChangeLog {
  rule: ListChanges;
  /** The view that has the changes, and its columns. */
  relation: string;
  columns: readonly ViewColumn[];
}

/** `query` with the changes applied. It is left alone where the archive's schemas lack a field that is named. */
export function withListChanges(
  dialect: Dialect,
  query: string,
  { projection, target, log }: { projection: Projection; target: Target; log: ChangeLog },
): string {
  const { rule } = log;
  const outer = columnOf(projection.columns, target.within?.field ?? target.field);
  const holder = target.within ? projection.itemColumns(outer) : projection.columns;
  const [matches, itemMatches] = [Object.entries(target.match), Object.entries(target.within?.match ?? {})];
  const logged = [...matches, ...itemMatches].map(([, field]) => field);
  const isDeclared =
    hasAll(log.columns, [rule.position, rule.added, rule.removed, ...logged]) &&
    hasAll(projection.columns, Object.keys(target.match)) &&
    hasAll(holder, [target.field, target.position, ...itemMatches.map(([field]) => field)]);
  if (!outer || !isDeclared) return query;

  const nameIn = (columns: readonly ViewColumn[], field: string): string =>
    dialect.name(columnOf(columns, field)?.name ?? field);
  const changed = (owner: string): string => {
    const own = (field: string): string => `${owner}.${nameIn(holder, field)}`;
    const applies = [
      `_change.position > coalesce(${dialect.wideInteger(own(target.position))}, -1)`,
      ...itemMatches.map(([field], index) => `_change.key${matches.length + index} = ${own(field)}`),
    ];
    return changedList(dialect, own(target.field), applies.join(" AND "));
  };
  const stored = `_record.${dialect.name(outer.name)}`;
  const changedItem = (): string =>
    dialect.structOf(
      holder.map(({ field, name }) => [
        name,
        field === target.field ? changed("_holder") : `_holder.${dialect.name(name)}`,
      ]),
    );
  const value = target.within ? dialect.lists.select(stored, "_holder", changedItem()) : changed("_record");
  const isSame = matches.map(
    ([field], index) => `_log.key${index} = _record.${nameIn(projection.columns, field)}`,
  );
  return [
    `SELECT _record.* REPLACE (CASE WHEN _log.changes IS NULL THEN ${stored} ELSE ${value} END AS ${dialect.name(outer.name)})`,
    `FROM (\n${query}\n) AS _record`,
    `LEFT JOIN (\n${lastChanges(dialect, log, logged, matches.length)}\n) AS _log ON ${isSame.join(" AND ")}`,
  ].join("\n");
}

/**
 * For each record, the last change to each value, oldest first. `fields` become key0, key1 and so on, and
 * the first `perRecord` of them name the record.
 */
function lastChanges(
  dialect: Dialect,
  { rule, relation, columns }: ChangeLog,
  fields: string[],
  perRecord: number,
): string {
  const cell = (field: string): string => `_entry.${dialect.name(columnOf(columns, field)?.name ?? field)}`;
  const keys = fields.map((_, index) => `key${index}`);
  const recordKey = keys.slice(0, perRecord).join(", ");
  const steps = (list: string, isAdded: string): string =>
    `SELECT ${fields.map((field, index) => `${cell(field)} AS ${keys[index]}`).join(", ")}, ${dialect.wideInteger(cell(rule.position))} AS position, _value AS value, ${isAdded} AS is_added ` +
    `FROM ${relation} AS _entry, ${dialect.lists.each(cell(list), "_value")}`;
  const change = dialect.structOf(
    [...keys.slice(perRecord), "position", "value", "is_added"].map((name) => [name, `_step.${name}`]),
  );
  return [
    `  SELECT ${recordKey}, array_agg(${change} ORDER BY _step.position, _step.value) AS changes`,
    "  FROM (",
    `    SELECT * FROM (${steps(rule.added, "TRUE")}\n      UNION ALL ${steps(rule.removed, "FALSE")}) AS _steps`,
    `    QUALIFY row_number() OVER (PARTITION BY ${keys.join(", ")}, value ORDER BY position DESC, is_added DESC) = 1`,
    "  ) AS _step",
    `  GROUP BY ${recordKey}`,
  ].join("\n");
}

/** The list without the values that were taken off, and then those that were put on and that it lacks. */
function changedList({ lists }: Dialect, list: string, applies: string): string {
  const values = (condition: string): string =>
    lists.select("_log.changes", "_change", "_change.value", `${applies} AND ${condition}`);
  return lists.join(
    lists.select(list, "_kept", "_kept", `NOT ${lists.has(values("NOT _change.is_added"), "_kept")}`),
    values(`_change.is_added AND NOT ${lists.has(list, "_change.value")}`),
  );
}

function columnOf<Each extends Pick<Column, "field">>(
  columns: readonly Each[],
  field: string,
): Each | undefined {
  return columns.find((column) => column.field === field);
}

function hasAll(columns: readonly ViewColumn[], fields: string[]): boolean {
  return fields.every((field) => columnOf(columns, field));
}
