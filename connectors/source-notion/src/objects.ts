// The parts of Notion's objects that the connector relies on. Every other field passes through.
import { type Clock, epochClock } from "@gapless/core";
import * as z from "zod";

export const Time = z.string().refine((text) => Date.parse(text) >= 0, "is not a time");
export const RichText = z.array(z.object({ type: z.string().optional(), plain_text: z.string().optional() }));

const Property = z.looseObject({ id: z.string().optional(), type: z.string().optional() });
export type Property = z.input<typeof Property>;

/** A page or a data source. A listing may give only its id. */
export const Listed = z.object({
  object: z.string(),
  id: z.string(),
  created_time: Time.optional(),
  last_edited_time: Time.optional(),
  in_trash: z.boolean().nullish(),
  is_archived: z.boolean().nullish(),
  title: RichText.nullish(),
  parent: z.object({ data_source_id: z.string().optional(), database_id: z.string().optional() }).nullish(),
  properties: z.record(z.string(), Property).nullish(),
});
export const Whole = Listed.extend({ created_time: Time, last_edited_time: Time });
export type Whole = z.input<typeof Whole>;

/** Notion rounds times down to the minute. */
export const minutes: Clock = epochClock(60_000);

export function minuteOf(time: string): bigint {
  return minutes.positionAt(Date.parse(time));
}

export function editMinute(object: { last_edited_time: string }): bigint {
  return minuteOf(object.last_edited_time);
}

export function timeText(minute: bigint): string {
  return new Date(minutes.timeOf(minute)).toISOString();
}

/** True unless the object's whole minute lies before `time`. */
export function mayHaveChangedSince(
  object: { last_edited_time?: string | undefined },
  time: number,
): boolean {
  return Date.parse(object.last_edited_time ?? "") + 60_000 > time;
}

export function plainText(parts: z.input<typeof RichText> | null | undefined): string {
  return (parts ?? []).map((part) => part.plain_text ?? "").join("");
}
