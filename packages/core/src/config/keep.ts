// A connection's `keep`, as a source learns of it. It is no config field, since only `gapless compact` can erase.

/** `gapless sync` sets it to the time before which the archive keeps nothing, in epoch milliseconds. */
export const KEEP_VARIABLE = "GAPLESS_KEEP_FROM";

export interface Kept {
  /** Nothing older is kept. It moves forward with every sync. */
  from: number;
  /** The config's own `start_date`. */
  startDate: number | undefined;
}

/** Raises a source's start date to the limit. Any other config stays as it is. */
export function withKeep<Config>(config: Config): Config {
  const from = Number(process.env[KEEP_VARIABLE] || Number.NaN);
  const { start_date: startDate }: { start_date?: number } = Object(config);
  if (!Number.isSafeInteger(from)) return config;
  return { ...config, start_date: Math.max(from, startDate ?? from), kept: { from, startDate } };
}

/** True for a time that the config asks for, and that `keep` alone leaves out. */
export function isAgedOut(time: number, kept: Kept | undefined): boolean {
  return kept !== undefined && time < kept.from && time >= (kept.startDate ?? -Infinity);
}

/** Undefined unless the connection sets `keep`. */
export function keptIn(config: {
  start_date?: number | undefined;
  kept?: Kept | undefined;
}): Kept | undefined {
  return config.kept;
}
