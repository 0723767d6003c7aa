/** Relates positions to times, for positions that hold one. */
export interface Clock {
  /** The lowest position that an item made at `time` can have. */
  positionAt(time: number): bigint;
  timeOf(position: bigint): number;
}

/** Positions that count units of time since 1970, such as seconds for 1000. */
export function epochClock(unitMs: number): Clock {
  return {
    positionAt: (time) => BigInt(Math.max(0, Math.floor(time / unitMs))),
    timeOf: (position) => Math.floor(Number(position) * unitMs),
  };
}
