// How `status` words times. All are in UTC.

export const [MINUTE_MS, HOUR_MS, DAY_MS] = [60_000, 3_600_000, 86_400_000];

export function minute(time: number): string {
  return (new Date(time).toJSON() ?? "unknown").slice(0, 16).replace("T", " ");
}

export function day(time: number): string {
  return minute(time).slice(0, 10);
}

/** Rounded down, in the largest unit of which there are two. */
export function age(ms: number): string {
  if (ms >= 2 * DAY_MS) return `${Math.floor(ms / DAY_MS)} days`;
  return ms >= 2 * HOUR_MS ? `${Math.floor(ms / HOUR_MS)} h` : `${Math.floor(ms / MINUTE_MS)} min`;
}

/** Such as "2026-03-01 04:00 UTC (3 days ago)". */
export function moment(time: number | string): string {
  const at = new Date(time).getTime();
  const ms = Date.now() - at;
  return `${minute(at)} UTC (${ms > -MINUTE_MS ? `${age(Math.max(0, ms))} ago` : "in the future"})`;
}
