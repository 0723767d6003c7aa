import * as z from "zod";
import { parseDate } from "../input/dates.ts";

/** A config value that Airbyte masks and that Gapless keeps out of its output. */
export function secret(title: string, description: string): z.ZodString {
  return z.string().min(1).meta({ title, description, airbyte_secret: true });
}

/** A date as a person types it, read as epoch milliseconds. */
export function typedDate(): z.ZodType<number, string> {
  return z.string().transform((text, context) => {
    const date = parseDate(text);
    if ("time" in date) return date.time;
    context.addIssue({ code: "custom", message: date.problem });
    return z.NEVER;
  });
}
