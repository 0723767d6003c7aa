/** Equal for a typed name and the label's or calendar's that it means. Case does not count, nor how an accent is encoded. */
export function nameKey(name: string): string {
  return name.normalize().toLowerCase();
}

export function sameName(a: string, b: string): boolean {
  return nameKey(a) === nameKey(b);
}
