// What a calendar's sync token was issued for. When that widens, the calendar is read again.

export function scopeOf(startDate: number | undefined, access: number): string {
  return `${startDate ?? ""} ${access}`;
}

/** A saved scope may lack the access, which is then taken to be unchanged. */
export function scopeCovers(saved: string | undefined, scope: string | undefined): boolean {
  const [savedStart, savedAccess] = (saved ?? "").split(" ");
  const [start, access] = (scope ?? "").split(" ");
  const seesMore = savedAccess !== undefined && access !== undefined && Number(access) > Number(savedAccess);
  return !seesMore && Number(savedStart || -Infinity) <= Number(start || -Infinity);
}
