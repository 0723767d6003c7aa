import * as z from "zod";

/** A list that is refused at its first bad entry. `z.array` would describe every one, however many there are. */
export function listOf<Entry extends z.ZodType>(entry: Entry): z.ZodType<z.output<Entry>[]> {
  return z.array(z.unknown()).transform((values, context) => {
    const entries: z.output<Entry>[] = [];
    for (const [index, value] of values.entries()) {
      const result = entry.safeParse(value);
      if (!result.success) {
        for (const issue of result.error.issues) context.addIssue({ ...issue, path: [index, ...issue.path] });
        return z.NEVER;
      }
      entries.push(result.data);
    }
    return entries;
  });
}

/** The same for entries that are only checked. It makes far less garbage, which tells in tens of thousands of lists. */
export function checkedListOf<Entry>(entry: z.ZodType<Entry, Entry>): z.ZodType<Entry[], Entry[]> {
  return z.array(z.custom<Entry>()).check(({ value: values, issues }) => {
    for (const [index, input] of values.entries()) {
      const { error } = entry.safeParse(input);
      if (!error) continue;
      for (const issue of error.issues)
        issues.push({ ...issue, input, path: [index, ...issue.path] } as z.core.$ZodRawIssue);
      return;
    }
  });
}
