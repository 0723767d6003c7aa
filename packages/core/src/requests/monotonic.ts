/** Milliseconds on a clock that never steps. Every wait and deadline is on this clock. */
export function now(): number {
  return performance.timeOrigin + performance.now();
}

/** The wall clock's reading at a moment on that clock, for people and other programs. */
export function wallTimeOf(moment: number): number {
  return Math.ceil(Date.now() + moment - now());
}
