/** Whether a typed name means a label's or calendar's. Case does not count, nor how an accent is encoded. */
export function sameName(a: string, b: string): boolean {
  return a.normalize().toLowerCase() === b.normalize().toLowerCase();
}
