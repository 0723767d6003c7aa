// The parts of Notion's objects that the connector relies on. Every other field passes through.
import { type Clock, epochClock, isObject, type JsonObject } from "@gapless/core";
import * as z from "zod";

export const Time = z.string().refine((text) => Date.parse(text) >= 0, "is not a time");

export const Identified = z.object({ id: z.string().min(1) });
export type Identified = z.input<typeof Identified>;

/** A page or a data source, with the times that place it. A listing may give only its id. */
export const Whole = Identified.extend({ created_time: Time, last_edited_time: Time });
export type Whole = z.input<typeof Whole>;

/** An object as a listing gives it, or only its id where the rest could not be fetched. */
export type Listed = Whole | (Identified & { isPlaceholder: true });

/** With a minute, a placeholder takes its turn like any other object, and is set aside if it still cannot be fetched. */
export function placedAt(object: Listed, minute: bigint): Whole {
  if (!("isPlaceholder" in object)) return object;
  return { ...object, created_time: timeText(minute), last_edited_time: timeText(minute) };
}

/** For a listing that runs newest first: a placeholder gets the times of the object before it, or `top`. */
export function placed(objects: readonly Listed[], top: bigint): Whole[] {
  let before: Whole | undefined;
  return objects.map((object) => {
    before = "isPlaceholder" in object && before ? { ...timesOf(before), ...object } : placedAt(object, top);
    return before;
  });
}

function timesOf({ created_time, last_edited_time }: Whole): Omit<Whole, "id"> {
  return { created_time, last_edited_time };
}

export function isWhole(object: unknown): object is Whole {
  return Whole.safeParse(object).success;
}

export function isPlaceholder(object: Identified): boolean {
  return "isPlaceholder" in object;
}

/** A field that is not checked, so that an odd value in it costs no record. */
export function fieldOf(object: unknown, ...names: string[]): unknown {
  return names.reduce((value, name) => (isObject(value) ? value[name] : undefined), object);
}

export function propertiesOf(object: Whole): JsonObject {
  const properties = fieldOf(object, "properties");
  return isObject(properties) ? properties : {};
}

/** Notion rounds times down to the minute. */
export const minutes: Clock = epochClock(60_000);

// Edit times are rounded down, and search finds a change only some time later.
export const SETTLE_MS: number = 5 * 60_000;

export function isInTrash(page: Whole): boolean {
  return fieldOf(page, "in_trash") === true;
}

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
export function mayHaveChangedSince(object: Identified, time: number): boolean {
  return Date.parse(String(fieldOf(object, "last_edited_time"))) + 60_000 > time;
}

export function plainText(parts: unknown): string {
  return Array.isArray(parts) ? parts.map((part) => fieldOf(part, "plain_text") ?? "").join("") : "";
}
