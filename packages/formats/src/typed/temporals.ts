import type { JsonCursor } from "@gapless/core/destination";

const DATE = String.raw`(\d{4})-(\d\d)-(\d\d)`;
const TIME = String.raw`(\d\d):(\d\d)(?::(\d\d)(?:\.(\d+))?)?(?: ?(?:[Zz]|([+-])(\d\d)(?::?(\d\d))?))?`;
const DATE_TEXT = new RegExp(`^${DATE}( BC)?$`);
const TIME_TEXT = new RegExp(`^()()()${TIME}$`);
const TIMESTAMP_TEXT = new RegExp(`^${DATE}(?:[Tt ]${TIME})?( BC)?$`);
const DAY_SECONDS = 86_400;
const MICRO_DIGITS = 6;
// `Date.UTC` reads the years 0 to 99 as 19xx, so dates are counted thirty 400-year cycles later.
const SHIFT_YEARS = 30 * 400;
const SHIFT_DAYS = 30 * 146_097;

function daysOf(parts: RegExpExecArray, beforeChrist: boolean): number | undefined {
  return daysSince1970(
    beforeChrist ? 1 - Number(parts[1]) : Number(parts[1]),
    Number(parts[2]),
    Number(parts[3]),
  );
}

function daysSince1970(calendarYear: number, month: number, day: number): number | undefined {
  const year = calendarYear + SHIFT_YEARS;
  const millis = Date.UTC(year, month - 1, day);
  if (month < 1 || month > 12 || day < 1 || (day > 28 && millis >= Date.UTC(year, month, 1)))
    return undefined;
  return millis / (DAY_SECONDS * 1000) - SHIFT_DAYS;
}

/** Whole seconds after midnight in UTC. An offset can take them below zero or past a day. */
function secondsOf(parts: RegExpExecArray): number | undefined {
  const hour = Number(parts[4] ?? 0);
  const minute = Number(parts[5] ?? 0);
  const second = Number(parts[6] ?? 0);
  const offsetHour = Number(parts[9] ?? 0);
  const offsetMinute = Number(parts[10] ?? 0);
  if (hour > 23 || minute > 59 || second > 59 || offsetHour > 23 || offsetMinute > 59) return undefined;
  const offset = (parts[8] === "-" ? -60 : 60) * (offsetHour * 60 + offsetMinute);
  return hour * 3600 + minute * 60 + second - offset;
}

function withMicros(seconds: number, fraction = ""): bigint {
  const micros = Number(fraction.slice(0, MICRO_DIGITS).padEnd(MICRO_DIGITS, "0"));
  const total = seconds * 1e6 + micros;
  return Number.isSafeInteger(seconds * 1e6) && Number.isSafeInteger(total)
    ? BigInt(total)
    : BigInt(seconds) * 1_000_000n + BigInt(micros);
}

/** Days since 1970. */
export function parseDate(text: string): number | undefined {
  const parts = DATE_TEXT.exec(text);
  return parts ? daysOf(parts, parts[4] !== undefined) : undefined;
}

/** Microseconds after midnight in UTC. */
export function parseTime(text: string): bigint | undefined {
  const parts = TIME_TEXT.exec(text);
  const seconds = parts ? secondsOf(parts) : undefined;
  return seconds === undefined ? undefined : withMicros((seconds + DAY_SECONDS) % DAY_SECONDS, parts?.[7]);
}

/** Microseconds since 1970. A value without a zone is taken as UTC. */
export function parseTimestamp(text: string): bigint | undefined {
  const parts = TIMESTAMP_TEXT.exec(text);
  if (!parts) return undefined;
  const days = daysOf(parts, parts[11] !== undefined);
  const seconds = secondsOf(parts);
  return days === undefined || seconds === undefined
    ? undefined
    : withMicros(days * DAY_SECONDS + seconds, parts[7]);
}

/** A zero stands for any digit. */
const USUAL_START = Buffer.from('"0000-00-00T00:00:00');
const [ZERO, POINT, LETTER_Z, QUOTE] = [0x30, 0x2e, 0x5a, 0x22];

function isDigit(byte = 0): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

function twoDigits(bytes: Buffer, at: number): number {
  return ((bytes[at] ?? 0) - ZERO) * 10 + (bytes[at + 1] ?? 0) - ZERO;
}

/** Reads the usual spelling, which ends in Z, without making a string. Leaves any other where it is. */
export function readUtcTimestamp(cursor: JsonCursor): bigint | undefined {
  const { bytes, at: start } = cursor;
  for (let index = 1; index < USUAL_START.length; index++) {
    const byte = bytes[start + index];
    if (USUAL_START[index] === ZERO ? !isDigit(byte) : byte !== USUAL_START[index]) return undefined;
  }
  let at = start + USUAL_START.length;
  let micros = 0;
  if (bytes[at] === POINT && isDigit(bytes[at + 1])) {
    for (let unit = 100_000; isDigit(bytes[++at]) && unit >= 1; unit /= 10)
      micros += ((bytes[at] ?? 0) - ZERO) * unit;
  }
  if (bytes[at] !== LETTER_Z || bytes[at + 1] !== QUOTE) return undefined;
  const year = twoDigits(bytes, start + 1) * 100 + twoDigits(bytes, start + 3);
  const days = daysSince1970(year, twoDigits(bytes, start + 6), twoDigits(bytes, start + 9));
  const hour = twoDigits(bytes, start + 12);
  const minute = twoDigits(bytes, start + 15);
  const second = twoDigits(bytes, start + 18);
  if (days === undefined || hour > 23 || minute > 59 || second > 59) return undefined;
  const total = (days * DAY_SECONDS + hour * 3600 + minute * 60 + second) * 1e6 + micros;
  if (!Number.isSafeInteger(total - micros) || !Number.isSafeInteger(total)) return undefined;
  cursor.at = at + 2;
  return BigInt(total);
}

export function hasZone(timestamp: string): boolean {
  return /:.*[Zz+-]/.test(timestamp);
}

export function isFinerThanMicros(text: string): boolean {
  return /\.\d{6}0*[1-9]/.test(text);
}
