// Times, sizes and names as people read them, in the browser's own language and time zone.
import type { Period } from "../src/browse/answers.ts";

const format = (options: Intl.DateTimeFormatOptions): ((time: number) => string) =>
  new Intl.DateTimeFormat(undefined, options).format;

export const clock: (time: number) => string = format({ timeStyle: "short" });
export const date: (time: number) => string = format({ dateStyle: "medium" });
export const fullDate: (time: number) => string = format({ dateStyle: "full" });
export const moment: (time: number) => string = format({ dateStyle: "medium", timeStyle: "short" });
const dayInYear = format({ month: "short", day: "numeric" });

/** As little as tells it from now. */
export function briefly(time: number): string {
  if (date(time) === date(Date.now())) return clock(time);
  return new Date(time).getFullYear() === new Date().getFullYear() ? dayInYear(time) : date(time);
}

/** A whole day is stored as its midnight in UTC, and is the same day everywhere. */
export function localMidnight(time: number): number {
  const day = new Date(time);
  return new Date(day.getUTCFullYear(), day.getUTCMonth(), day.getUTCDate()).getTime();
}

export function period({ from, to }: Period): string {
  if (from === null) return to === null ? "all of its history" : `before ${moment(to)}`;
  return to === null ? `since ${moment(from)}` : `from ${moment(from)} to ${moment(to)}`;
}

export function size(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${(bytes / 1000 ** power).toLocaleString(undefined, { maximumFractionDigits: 1 })} ${["B", "kB", "MB", "GB"][power]}`;
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString()} ${count === 1 ? one : many}`;
}

/** "Google Calendar" for "google-calendar". A path stays as it is. */
export function sourceName(source: string): string {
  return /^[a-z-]+$/.test(source)
    ? source.replace(/(^|-)(.)/g, (_, dash, first) => (dash && " ") + first.toUpperCase())
    : source;
}

/** The same for the same text, so that a person keeps their colour. */
export function hueOf(text: string): number {
  return Array.from(text).reduce((hue, character) => (hue * 47 + (character.codePointAt(0) ?? 0)) % 359, 0);
}
