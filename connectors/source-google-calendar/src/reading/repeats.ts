// A series' rule (RFC 5545, section 3.3.10), in words.

const UNITS: Record<string, string> = { DAILY: "day", WEEKLY: "week", MONTHLY: "month", YEARLY: "year" };
const DAYS = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];
const PLACES: Record<string, string> = {
  1: "first",
  2: "second",
  3: "third",
  4: "fourth",
  5: "fifth",
  "-1": "last",
};

export function repeatsText(recurrence: unknown[]): string {
  const rule = recurrence.map(String).find((line) => line.startsWith("RRULE:")) ?? "";
  const parts = new URLSearchParams(rule.slice("RRULE:".length).replaceAll(";", "&"));
  const unit = UNITS[parts.get("FREQ") ?? ""];
  if (!unit) return "Repeats";
  const interval = Number(parts.get("INTERVAL") ?? 1);
  // With BYSETPOS, the days are only those to choose from.
  const days = parts.has("BYSETPOS") ? undefined : parts.get("BYDAY")?.split(",").map(dayText).join(", ");
  const [until, count] = [parts.get("UNTIL"), parts.get("COUNT")];
  return [
    interval > 1 ? `Every ${interval} ${unit}s` : `Every ${unit}`,
    days && ` on ${days}`,
    until?.replace(/^(\d{4})(\d\d)(\d\d).*/, ", until $1-$2-$3"),
    count && `, ${count} times`,
  ].join("");
}

/** Such as "MO" or "-1FR". */
function dayText(code: string): string {
  const day = DAYS.find((name) => name.toUpperCase().startsWith(code.slice(-2))) ?? code;
  const place = PLACES[Number(code.slice(0, -2))];
  return place ? `the ${place} ${day}` : day;
}
