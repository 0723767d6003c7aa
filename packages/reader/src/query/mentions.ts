// What the text of some SQL tells of the views that it needs. A name that it computes shows only when it runs.

/** A comment, a string, a quoted name or a word. */
const TOKEN = /--.*|\/\*[\s\S]*?\*\/|'(?:[^']|'')*'|"(?:[^"]|"")*"|[\w$\u{80}-\u{10ffff}]+|;/gu;
const CATALOG_WORD = /^(?:show|describe|pragma|information_schema|(?:duckdb|pg|pragma|sqlite)_\w+)$/;
const DESCRIBING = new Set<string | undefined>(["describe", "desc", "show"]);

export interface Mentions {
  isEmpty: boolean;
  /** Whether it may ask which views there are. */
  looksAtCatalog: boolean;
  /** Whether the name stands anywhere in it. */
  has(name: string): boolean;
  /** Whether it stands in a statement that may read rows. */
  mayRead(name: string): boolean;
}

export function mentionsIn(sql: string): Mentions {
  const statements: string[][] = [[]];
  for (const [token] of sql.toLowerCase().matchAll(TOKEN)) {
    if (token === ";") statements.push([]);
    else if (token.startsWith('"')) statements.at(-1)?.push(token.slice(1, -1).replaceAll('""', '"'));
    else if (!/^(?:--|\/\*)/.test(token)) statements.at(-1)?.push(token);
  }
  const all = new Set(statements.flat());
  const reading = new Set(statements.filter(([first]) => !DESCRIBING.has(first)).flat());
  return {
    isEmpty: all.size === 0,
    looksAtCatalog: all.values().some((word) => CATALOG_WORD.test(word)),
    has: (name) => all.has(name.toLowerCase()),
    mayRead: (name) => reading.has(name.toLowerCase()),
  };
}
