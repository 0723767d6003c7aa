// A stream as a source describes it.
import * as z from "zod";

const Json = z.record(z.string(), z.unknown());
/** Some sources write a null for each field that they do not use. */
export const ifPresent = <Shape extends z.ZodType>(shape: Shape): z.ZodCatch<z.ZodOptional<Shape>> =>
  shape.optional().catch(undefined);
const Text = ifPresent(z.string());

export const Descriptor = z.object({ name: z.string(), namespace: Text });
export type Descriptor = z.output<typeof Descriptor>;

export const CatalogStream = z.looseObject({
  ...Descriptor.shape,
  json_schema: Json.catch({}),
  // The oldest sources list no modes.
  supported_sync_modes: z.array(z.string()).catch(["full_refresh"]),
  source_defined_primary_key: z.array(z.array(z.string())).catch([]),
  source_defined_cursor: ifPresent(z.boolean()),
  is_file_based: ifPresent(z.boolean()),
  default_cursor_field: ifPresent(z.array(z.string())),
});
export type CatalogStream = z.output<typeof CatalogStream>;

/** What a stream is called in a connection file and in output. */
export function labelOf({ name, namespace }: Descriptor): string {
  return namespace ? `${namespace}.${name}` : name;
}

/** A stream that leaves the choice of its cursor to the user is read whole, since we cannot guess one. */
export function isIncremental(stream: CatalogStream): boolean {
  const { supported_sync_modes: modes, source_defined_cursor, default_cursor_field } = stream;
  const hasCursor = source_defined_cursor || default_cursor_field?.length;
  return modes.includes("incremental") && Boolean(hasCursor || !modes.includes("full_refresh"));
}
