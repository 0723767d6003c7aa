// What a calendar's sync token was issued for. When that widens, the calendar is read again.

/** `access` is given only where several users are read, and so the one who reads a calendar can change. */
export function scopeOf(startDate: number | undefined, access: number | undefined): string | undefined {
  return access === undefined ? startDate?.toString() : `${startDate ?? ""} ${access}`;
}

export function scopeCovers(saved: string | undefined, scope: string | undefined): boolean {
  const [savedStart, savedAccess] = (saved ?? "").split(" ");
  const [start, access] = (scope ?? "").split(" ");
  const seesMore = savedAccess !== undefined && access !== undefined && Number(access) > Number(savedAccess);
  return !seesMore && Number(savedStart || -Infinity) <= Number(start || -Infinity);
}
