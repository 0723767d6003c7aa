import { ConfigError, type ConfiguredStream } from "@gapless/core";
import { type Column, distinctNames, RESERVED_NAMES, safeName } from "@gapless/formats/columns";

/** The keys that lead to a value in a record. */
export type Path = readonly [string, ...string[]];

/** What tells a stream's records apart, and their versions. */
export interface Identity {
  key: Path[];
  cursor: Path | undefined;
}

const isPath = (steps: readonly string[] | null | undefined): steps is Path => Boolean(steps?.length);

/** Undefined for a stream that is not deduplicated. */
export function identityOf({
  stream,
  destination_sync_mode,
  primary_key,
  cursor_field,
}: ConfiguredStream): Identity | undefined {
  if (destination_sync_mode !== "append_dedup") return undefined;
  const keys: (readonly (readonly string[])[] | null | undefined)[] = [
    primary_key,
    stream.source_defined_primary_key,
  ];
  const key = keys.map((paths) => paths?.filter(isPath)).find((paths) => paths?.length);
  const cursors: (readonly string[] | null | undefined)[] = [cursor_field, stream.default_cursor_field];
  if (key) return { key, cursor: cursors.find(isPath) };
  throw new ConfigError(
    `The stream "${stream.name}" is to be deduplicated, but has no "primary_key". Choose its key, or the mode append.`,
  );
}

/** Rows are found by their key's columns, so a key that the schema leaves out still gets them. */
export function withKeyColumns(declared: readonly Column[], identity: Identity | undefined): Column[] {
  const missing = new Map(
    identity?.key
      .filter(([field]) => !declared.some((column) => column.field === field))
      .map((path) => [path[0], path]),
  );
  const names = distinctNames([...missing.keys()], safeName, [
    ...RESERVED_NAMES,
    ...declared.map(({ name }) => name.toLowerCase()),
  ]);
  const added = Array.from(
    missing,
    ([field, path]): Column => ({
      field,
      name: names.get(field) ?? field,
      type: { kind: path.length > 1 ? "json" : "string" },
    }),
  );
  return [...declared, ...added];
}
