const DAY_MICROS = 86_400_000_000n;

/** ISO 8601 for days since 1970, or for microseconds since 1970 or since midnight. */
export function temporalText(kind: "date" | "time" | "timestamp" | "local_timestamp", value: bigint): string {
  const micros = kind === "date" ? value * DAY_MICROS : value;
  const finer = ((micros % 1000n) + 1000n) % 1000n;
  const instant = new Date(Number((micros - finer) / 1000n));
  const iso = instant.toISOString();
  const clock = iso.slice(-13, -1);
  const time = finer > 0n ? clock + String(finer).padStart(3, "0") : clock.replace(".000", "");
  if (kind === "time") return time;
  // Sources write a year before 1 in Airbyte's way.
  const year = instant.getUTCFullYear();
  const day = String(year < 0 ? 1 - year : year).padStart(4, "0") + iso.slice(-20, -14);
  const text = kind === "date" ? day : `${day}T${time}${kind === "timestamp" ? "Z" : ""}`;
  return year < 0 ? `${text} BC` : text;
}
