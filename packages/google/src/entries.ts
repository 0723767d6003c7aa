import { type Attempt, checkEach } from "@gapless/core";
import type * as z from "zod";

/** A page's entries. Whoever asked for the page must account for the odd ones. */
export interface Checked<Item> {
  items: Item[];
  /** Those that cannot be used, as for want of an id. `context.succeeded` sets their attempts aside. */
  odd: { entry: unknown; attempt: Exclude<Attempt<unknown>, { value: unknown }> }[];
}

/** Google leaves an empty list out. `where` names the listing. */
export function checkEntries<Shape extends z.ZodType>(
  shape: Shape,
  entries: readonly unknown[] | null | undefined,
  where: string,
): Checked<z.input<Shape>> {
  const attempts = checkEach(shape, entries ?? [], where);
  return {
    items: attempts.flatMap((attempt) => ("value" in attempt ? [attempt.value] : [])),
    odd: attempts.flatMap((attempt, index) =>
      "value" in attempt ? [] : { entry: entries?.[index], attempt },
    ),
  };
}
