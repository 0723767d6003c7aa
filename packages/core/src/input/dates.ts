export type ParsedDate = { time: number } | { problem: string };

const MONTHS = "january february march april may june july august september october november december".split(
  " ",
);
const TIME_OF_DAY =
  /(?:t|,? )(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?([ap]m)? ?(?:z|utc|gmt)?(?:([+-])(\d\d)(?::?(\d\d))?)?$/;
const HOW = "Write it as YYYY-MM-DD or YYYY-MM-DDTHH:MM:SSZ";

/** Reads a date or date-time as people write them. Without a zone it is UTC. It never guesses. */
export function parseDate(typed: string): ParsedDate {
  const text = typed.trim().toLowerCase().replace(/\s+/g, " ");
  const clock = TIME_OF_DAY.exec(text);
  const day = calendarDay(clock ? text.slice(0, clock.index) : text);
  if (day === "ambiguous") {
    return { problem: `is ambiguous: in "${typed}" either number could be the month. ${HOW}` };
  }
  const time = day ? midnight(...day) + (clock ? sinceMidnight(clock) : 0) : Number.NaN;
  return Number.isNaN(time) ? { problem: `is not a date: "${typed.slice(0, 60)}". ${HOW}` } : { time };
}

function calendarDay(text: string): [year: number, month: number, day: number] | "ambiguous" | undefined {
  const yearFirst = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$/.exec(text) ?? /^(\d{4})(\d\d)(\d\d)$/.exec(text);
  if (yearFirst) return [Number(yearFirst[1]), Number(yearFirst[2]), Number(yearFirst[3])];

  const yearLast = /^(\d\d?)[-/.](\d\d?)[-/.](\d{4})$/.exec(text);
  if (yearLast) {
    const [first, second, year] = [Number(yearLast[1]), Number(yearLast[2]), Number(yearLast[3])];
    if (first <= 12 && second <= 12 && first !== second) return "ambiguous";
    return first > 12 ? [year, second, first] : [year, first, second];
  }

  const worded = text.replace(/^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /, "");
  const named = (
    /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?[ -](?<month>[a-z]{3,})\.?,?[ -](?<year>\d{4})$/.exec(worded) ??
    /^(?<month>[a-z]{3,})\.? (?<day>\d\d?)(?:st|nd|rd|th)?,? (?<year>\d{4})$/.exec(worded)
  )?.groups;
  if (!named) return undefined;
  return [
    Number(named.year),
    MONTHS.findIndex((name) => name.startsWith(named.month ?? "")) + 1,
    Number(named.day),
  ];
}

function midnight(year: number, month: number, day: number): number {
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() : Number.NaN;
}

function sinceMidnight(clock: RegExpExecArray): number {
  const [, hour, minute, second = "0", fraction = "0", half, sign, zoneHours = "0", zoneMinutes = "0"] =
    clock;
  if (Number(hour) > (half ? 12 : 23) || Number(minute) > 59 || Number(second) > 59) return Number.NaN;
  const hours = half ? (Number(hour) % 12) + (half === "pm" ? 12 : 0) : Number(hour);
  const zone = (Number(zoneHours) * 60 + Number(zoneMinutes)) * (sign === "-" ? -1 : 1);
  const milliseconds = Number(fraction.padEnd(3, "0").slice(0, 3));
  return ((hours * 60 + Number(minute) - zone) * 60 + Number(second)) * 1000 + milliseconds;
}
