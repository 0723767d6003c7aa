// Turns what follows from:, in:, after: and before: into conditions on entries.
import { ConfigError } from "@gapless/core";
import type { Index } from "../indexing/database.ts";
import { folded, wordsOf } from "../text/folding.ts";

/** `key` is what an entry has of it. */
interface Candidate {
  index: Index;
  column: string;
  key: string | number;
  names: string;
}

const PEOPLE = `SELECT 'author' AS "column", number AS key, names FROM people WHERE instr(names, ?1)
  UNION ALL SELECT 'author_name', name, names FROM author_names WHERE instr(names, ?1)`;
const CONVERSATIONS = `SELECT 'conversation' AS "column", number AS key, all_names AS names FROM named_conversations
  WHERE last_time IS NOT NULL AND instr(all_names, ?1)`;
const DATE = /^(\d{4})(?:[-/.](\d\d?)(?:[-/.](\d\d?))?)?$/;

export interface NameFilter {
  /** The condition in one index, with its values. */
  conditionIn(index: Index): { sql: string; values: string[] };
  /** A sentence for each value that names nothing. */
  notes: string[];
}

/** An entry passes if any of the values names it. */
export function nameFilter(
  filter: "from" | "in",
  typed: readonly string[],
  indexes: readonly Index[],
): NameFilter {
  const found = typed.map((value) => {
    const name = folded(value).replace(/^[@#](?=.)/, "");
    const whole = indexes.filter(({ archive }) => filter === "in" && folded(archive.source) === name);
    const candidates = indexes.flatMap((index) =>
      index
        .all<Omit<Candidate, "index">>(filter === "from" ? PEOPLE : CONVERSATIONS, name)
        .map((row) => ({ ...row, index })),
    );
    // One service may know a person by a first name alone, and another by the whole name.
    const isExactEnough = filter === "in" || name.includes("@");
    const [exact, inWords] = closeMatches(candidates, name);
    const wider = whole.length > 0 ? [] : [inWords, candidates];
    const best = [isExactEnough ? exact : [], ...wider].find((some) => some.length > 0) ?? [];
    return { value, whole, best };
  });
  const what = filter === "from" ? "Nobody" : "No conversation";
  return {
    notes: found.flatMap(({ value, whole, best }) =>
      whole.length + best.length > 0 ? [] : `${what} in the archive is called "${value}".`,
    ),
    conditionIn(index) {
      if (typed.length === 0 || found.some(({ whole }) => whole.includes(index)))
        return { sql: "TRUE", values: [] };
      const own = found.flatMap(({ best }) => best).filter((candidate) => candidate.index === index);
      const byColumn = [...Map.groupBy(own, ({ column }) => column)];
      return {
        sql:
          byColumn.map(([column]) => `e.${column} IN (SELECT value FROM json_each(?))`).join(" OR ") ||
          "FALSE",
        values: byColumn.map(([, some]) => JSON.stringify(some.map(({ key }) => key))),
      };
    },
  };
}

/** Those that have exactly this name, and those that have it as whole words. */
function closeMatches(candidates: Candidate[], name: string): [Candidate[], Candidate[]] {
  const spaced = (text: string): string => ` ${wordsOf(text).join(" ")} `;
  const words = spaced(name);
  return [
    candidates.filter(({ names }) => names.includes(`\n${name}\n`)),
    candidates.filter(({ names }) => spaced(names).includes(words)),
  ];
}

/** The start of a day, a month or a year, in this machine's time zone. */
export function startOf(filter: "after" | "before", typed: string): number {
  const [, year, month = "1", day = "1"] = DATE.exec(typed) ?? [];
  const start = new Date(`${year}-${month.padStart(2, "0")}-${day.padStart(2, "0")}T00:00`);
  if (start.getDate() === Number(day)) return start.getTime();
  throw new ConfigError(
    `"${typed}" is no date. Write one like ${filter}:2024-03-31, or put quotes around "${filter}:${typed}" to look for that text.`,
  );
}
