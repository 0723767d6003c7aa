/** The entries of a list that was typed in one line. */
export function entriesIn(line: string): string[] {
  return line
    .split(",")
    .map((entry) => entry.trim())
    .filter(Boolean);
}

/**
 * The names that a config's list gives. A label or a title may hold a comma, so only the service can tell
 * whether "a, b" is one name or two: it is one if `exists` knows it whole.
 */
export function namesIn(typed: readonly string[], exists: (name: string) => boolean): string[] {
  const names = typed.flatMap((name) => (name.includes(",") && !exists(name) ? splitName(name) : name));
  return [...new Set(names.filter(Boolean))];
}

/** A lone comma must not become an empty list, which selects everything. */
function splitName(name: string): string[] {
  const entries = entriesIn(name);
  return entries.length > 0 ? entries : [name];
}
