// The Date header. Date.parse alone reads "spam 1" as a day in 2001, and a time without a zone as local.

const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
/** Hours from UTC. Any other name counts as UTC (RFC 5322, section 4.3). */
const ZONES = new Map(
  Object.entries({ edt: -4, est: -5, cdt: -5, cst: -6, mdt: -6, mst: -7, pdt: -7, pst: -8 }),
);
const LONGEST_HEADER = 200;

// It must match to the end: what it left unread could be a zone, or the half of the day.
const DATE = new RegExp(
  [
    /^\D*(?<day>\d{1,2}) (?<month>[a-z]{3}) (?<year>\d{2,4})/,
    / (?<hour>\d{1,2}):(?<minute>[0-5]\d)(?::(?<second>[0-5]\d|60))?(?: ?(?<half>[ap]m)\b)?/,
    /(?: ?(?:gmt|utc?)? ?(?<sign>[+-])(?<zoneHours>\d\d):?(?<zoneMinutes>[0-5]\d))?(?: ?(?<zone>[a-z]{1,5}))?$/,
  ]
    .map(({ source }) => source)
    .join(""),
);

/** In epoch milliseconds. Gives nothing unless all of the header is understood. */
export function readDate(header: string): number | undefined {
  if (header.length > LONGEST_HEADER) return undefined;
  const plain = header.toLowerCase().replace(/\([^()]*\)/g, " ");
  const found = DATE.exec(plain.replace(/\s+/g, " ").trim())?.groups;
  if (!found) return undefined;
  const { day, month = "", year = "", hour, minute, second = 0, half, sign, zone = "" } = found;
  const midnight = new Date(Date.UTC(fullYear(year), MONTHS.indexOf(month), Number(day)));
  const isDay = MONTHS[midnight.getUTCMonth()] === month && midnight.getUTCDate() === Number(day);
  if (!isDay || Number(hour) > (half ? 12 : 23) || /^[ap]m$/.test(zone)) return undefined;
  const hours = half ? (Number(hour) % 12) + (half === "pm" ? 12 : 0) : Number(hour);
  const offset = sign
    ? Number(`${sign}1`) * (Number(found.zoneHours) * 60 + Number(found.zoneMinutes))
    : (ZONES.get(zone) ?? 0) * 60;
  return midnight.getTime() + ((hours * 60 + Number(minute) - offset) * 60 + Number(second)) * 1000;
}

/** Short years are read as RFC 5322 says, in section 4.3. */
function fullYear(digits: string): number {
  const year = Number(digits);
  if (year >= 1000) return year;
  return year + (year < 50 ? 2000 : 1900);
}
