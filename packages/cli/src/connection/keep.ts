// A connection's `keep`: the age past which nothing is fetched or kept.
import { ConfigError } from "@gapless/core";

export interface Keep {
  /** Such as "2y". */
  age: string;
  /** The limit at a time. Both are epoch milliseconds, and a later time never gives an earlier limit. */
  limitAt(now: number): number;
}

const DAY_MS = 86_400_000;
const HOW =
  "Write a whole number and then d for days, w for weeks, mo for months or y for years, such as 2y.";

/** `subject` names where it was typed. */
export function parseKeep(typed: unknown, subject: string): Keep {
  const text = typeof typed === "string" || typeof typed === "number" ? String(typed).trim() : "";
  const [, digits, letters = ""] = /^(\d{1,5}) ?([a-z]*)$/i.exec(text) ?? [];
  const [count, unit] = [Number(digits), letters.toLowerCase()];
  const before = (now: number): number | undefined => {
    if (unit === "d" || unit === "w") return now - count * (unit === "w" ? 7 : 1) * DAY_MS;
    return unit === "mo" || unit === "y" ? monthsBefore(now, count * (unit === "y" ? 12 : 1)) : undefined;
  };
  if (count > 0 && before(0) !== undefined)
    return { age: `${count}${unit}`, limitAt: (now) => Math.max(0, before(now) ?? 0) };
  throw new ConfigError(`${subject} ${problemOf(text, count, unit)}`);
}

function problemOf(text: string, count: number, unit: string): string {
  if (count === 0)
    return `is ${text}, which would erase everything. Give a longer age, or leave it out to keep all.`;
  if (count > 0 && unit === "")
    return `is ${count}, which has no unit. Write ${count}d for days, ${count}w for weeks, ${count}mo for months or ${count}y for years.`;
  if (unit === "m") return `is ${text}, which could be minutes or months. For months, write ${count}mo.`;
  return `is not an age${text && `: "${text.slice(0, 40)}"`}. ${HOW}`;
}

/** A day that the earlier month lacks, such as 30 February, stands for the end of that month. */
function monthsBefore(now: number, months: number): number {
  const date = new Date(now);
  const month = date.getUTCMonth() - months;
  const monthEnd = new Date(0).setUTCFullYear(date.getUTCFullYear(), month + 1, 1);
  return Math.min(date.setUTCMonth(month), monthEnd);
}
