const EPOCH_MS = 1_420_070_400_000;
let made = 0;

/** A new id for a time. Those of one millisecond differ only in digits that a double cannot hold. */
export function idAt(time: number): string {
  return String((BigInt(Math.floor(time) - EPOCH_MS) << 22n) + BigInt(++made % 2 ** 22));
}

/** From here on, the same calls give the same ids, whatever was made before. */
export function restartIds(): void {
  // Above the ids of the users that every server shares.
  made = 100;
}

export function timeOfId(id: string): number {
  return Number(BigInt(id) >> 22n) + EPOCH_MS;
}

export function byId(a: { id: string }, b: { id: string }): number {
  return Number(BigInt(a.id) - BigInt(b.id));
}

/** Discord's form, with microseconds. */
export function stamp(time: number, microseconds = 0): string {
  return new Date(time).toISOString().replace("Z", `${String(microseconds).padStart(3, "0")}+00:00`);
}

export function microsecondsOf(timestamp: string): number {
  const fraction = /\.(\d+)/.exec(timestamp)?.[1] ?? "";
  return Date.parse(timestamp) * 1000 + Number(fraction.padEnd(6, "0").slice(3, 6));
}
