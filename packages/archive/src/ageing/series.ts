// A time by which a series has surely ended. It need not be the earliest, so no rule is expanded.
import { textsAt } from "@gapless/core/erasing";
import type { StreamAges } from "./ages.ts";
import { DAY_MS, instantOf, NO_TIME } from "./times.ts";

const LONGEST_DAYS: Record<string, number> = { DAILY: 1, WEEKLY: 7, MONTHLY: 31, YEARLY: 366 };
/** With only these, and days that every month has, a rule gives an occurrence in each of its periods. */
const PLAIN_PARTS: Record<string, RegExp> = {
  DAILY: /^$/,
  WEEKLY: /^(BYDAY)?$/,
  MONTHLY: /^(BYDAY|BYMONTHDAY)?$/,
  YEARLY: /^((BYDAY )?BYMONTH|BYMONTH BYMONTHDAY)?$/,
};

/** Infinity where it has no end, or none that can be told. A record that is no series has no time here. */
export function seriesEnd(record: unknown, series: NonNullable<StreamAges["series"]>): number {
  const lines = textsAt(record, series.rules).map((line) => line.toUpperCase());
  if (lines.length === 0) return NO_TIME;
  const [start = "", end = ""] = [textsAt(record, series.start)[0], textsAt(record, series.end)[0]];
  const lastStarts = lines.flatMap((line) => {
    if (line.startsWith("RRULE")) return lastStart(line.slice(line.indexOf(":") + 1), start);
    if (line.startsWith("RDATE")) return line.includes("/P") ? Infinity : Math.max(...daysIn(line));
    return line.startsWith("EX") ? [] : Infinity;
  });
  const last = Math.max(...lastStarts) + (instantOf(end) - instantOf(start));
  return Number.isNaN(last) ? Infinity : last;
}

/** The end of each day that is named, in whichever zone. */
function daysIn(text: string): number[] {
  const days = [...text.matchAll(/(?:^|[:,/])(\d{4})(\d\d)(\d\d)/g)];
  if (days.length === 0) return [Number.NaN];
  return days.map(([, year, month, day]) => instantOf(`${year}-${month}-${day}`) + DAY_MS);
}

function lastStart(rule: string, start: string): number {
  const parts = new Map(rule.split(";").map((part) => [part.split("=")[0] ?? "", part.split("=")[1] ?? ""]));
  const [until, count, weekdays] = [parts.get("UNTIL"), parts.get("COUNT"), parts.get("BYDAY")];
  if (until) return Math.max(...daysIn(until));
  // Every day, but only on some weekdays, comes round at least weekly.
  const frequency = parts.get("FREQ") === "DAILY" && weekdays ? "WEEKLY" : (parts.get("FREQ") ?? "");
  const limiting = [...parts.keys()].filter((name) => name.startsWith("BY")).sort();
  const monthDays = parts.get("BYMONTHDAY") ?? (weekdays ? "1" : start.slice(8, 10));
  const skipsMonths =
    /MONTHLY|YEARLY/.test(frequency) && (/5[A-Z]|\d\d[A-Z]/.test(weekdays ?? "") || /29|3\d/.test(monthDays));
  if (!count || skipsMonths || !PLAIN_PARTS[frequency]?.test(limiting.join(" "))) return Infinity;
  const inPeriod = parts.get("FREQ") === "WEEKLY" ? new Set(weekdays?.split(",")).size || 1 : 1;
  const periods = Math.ceil(Number(count) / inPeriod) * Number(parts.get("INTERVAL") ?? 1);
  return instantOf(start) + (periods * (LONGEST_DAYS[frequency] ?? Number.NaN) + 1) * DAY_MS;
}
