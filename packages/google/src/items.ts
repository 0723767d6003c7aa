import type { SourceContext } from "@gapless/core";
import type * as z from "zod";

/** The items of a page that have `shape`, unchanged. Each of the others is quoted in a warning, and fails no page. */
export function readableItems<Shape extends z.ZodType>(
  items: readonly unknown[] | null | undefined,
  shape: Shape,
  listing: string,
  context: Pick<SourceContext, "warn">,
): z.input<Shape>[] {
  return (items ?? []).filter((item): item is z.input<Shape> => {
    if (shape.safeParse(item).success) return true;
    context.warn(
      `An entry in ${listing} has no usable id, and is left out: ${JSON.stringify(item).slice(0, 200)}`,
    );
    return false;
  });
}
