// Reads the chat services' dialects of Markdown. None follows CommonMark, so its parsers would misread them.
// It takes one pass, and a mark that nothing closes stays text.
import { merged, styled } from "./spans.ts";
import type { Span, Style, Text } from "./text.ts";

/** Styles what follows, as ">" does. */
export interface Opening {
  opens: Style;
  until: "line's end" | "text's end";
}

/** Ends a style sooner than its opening said, as an end tag does. */
export interface Closing {
  closes: Style;
}

/**
 * The pattern has the flags "m" and "u", and no backreference. It must give up at the next place where it could
 * start, or strangers' text could take quadratic time. The function is given its groups, and may decline.
 */
export type Rule = [
  RegExp,
  (...groups: (string | undefined)[]) => Text | Span | Opening | Closing | undefined,
];

/** One character, or the same one twice, that stands on both sides of what it styles. */
export interface Mark {
  styles: Style[];
  /** It counts only where it touches its text, or only where it is also outside any word. */
  needs?: "touching" | "word's edge";
}

export interface Dialect {
  rules: Rule[];
  marks?: Record<string, Mark>;
  marksCrossLines?: boolean;
}

/** A longer run, such as a row of asterisks, is a drawing. */
const LONGEST_RUN = 5;
const LETTER = /[\p{L}\p{N}]/u;

export function markupReader({ rules, marks = {}, marksCrossLines }: Dialect): (source: string) => Text {
  const runs = [...new Set(Object.keys(marks).map((mark) => `[${mark[0]}]+`))];
  const patterns = [...rules.map(([{ source }]) => `(${source})`), ...runs, "\\n"];
  const tokens = new RegExp(patterns.join("|"), "gmu");
  let nextGroup = 1;
  const readers = rules.map(([{ source }, read]) => {
    const group = nextGroup;
    nextGroup += new RegExp(`${source}|`, "u").exec("")?.length ?? 1;
    return { group, end: nextGroup, read };
  });
  // A rule may read its own inner text, so each search sets where it starts.
  const tokenAt = (source: string, index: number): RegExpExecArray | null => {
    tokens.lastIndex = index;
    return tokens.exec(source);
  };

  return (source) => {
    let token = tokenAt(source, 0);
    if (!token) return source;
    const parts = new Parts(marks);
    let done = 0;
    while (token) {
      const { index, 0: whole } = token;
      const groups: (string | undefined)[] = token;
      const rule = readers.find(({ group }) => groups[group] !== undefined);
      const result = rule ? rule.read(...groups.slice(rule.group + 1, rule.end)) : whole;
      if (result !== undefined) {
        parts.add(source.slice(done, index));
        done = index + whole.length;
        if (typeof result === "object" && "opens" in result) parts.open(result);
        else if (typeof result === "object" && "closes" in result) parts.close(result);
        else if (rule) parts.add(result);
        else if (whole === "\n") parts.endLine(marksCrossLines);
        else parts.addRun(whole, source[index - 1], source[done]);
      }
      token = tokenAt(source, Math.max(done, index + 1));
    }
    parts.add(source.slice(done));
    return parts.text();
  };
}

/** The text so far. A mark stands in it as text until another closes it. */
class Parts {
  readonly #marks: Record<string, Mark>;
  readonly #parts: { text: Text | Span; styles: Style[] }[] = [];
  /** Where each mark that is still open stands, oldest first. */
  readonly #openMarks = new Map<string, number>();
  readonly #openings = new Map<Style, Opening["until"]>();

  constructor(marks: Record<string, Mark>) {
    this.#marks = marks;
  }

  add(text: Text | Span): void {
    if (text !== "") this.#parts.push({ text, styles: [...this.#openings.keys()] });
  }

  open({ opens, until }: Opening): void {
    if (!this.#openings.has(opens)) this.#openings.set(opens, until);
  }

  close({ closes }: Closing): void {
    this.#openings.delete(closes);
  }

  endLine(marksStayOpen: boolean | undefined): void {
    this.add("\n");
    if (!marksStayOpen) this.#openMarks.clear();
    for (const [style, until] of this.#openings) if (until === "line's end") this.#openings.delete(style);
  }

  addRun(run: string, before = " ", after = " "): void {
    const fits = (mark: string, inside: string, outside: string): boolean => {
      const needs = this.#marks[mark]?.needs;
      return !needs || (inside.trim() !== "" && (needs === "touching" || !LETTER.test(outside)));
    };
    let rest = run;
    if (run.length <= LONGEST_RUN) {
      for (const [mark, start] of [...this.#openMarks].reverse()) {
        if (!rest.startsWith(mark) || !fits(mark, before, after)) continue;
        this.#closeMark(mark, start);
        rest = rest.slice(mark.length);
      }
      for (const mark of [run.charAt(0).repeat(2), run.charAt(0)]) {
        if (!this.#marks[mark] || !rest.startsWith(mark) || !fits(mark, after, before)) continue;
        this.#openMarks.delete(mark);
        this.#openMarks.set(mark, this.#parts.length);
        this.add(mark);
        rest = rest.slice(mark.length);
      }
    }
    this.add(rest);
  }

  text(): Text {
    return merged(this.#parts.flatMap(({ text, styles }) => styled(text, styles)));
  }

  #closeMark(mark: string, start: number): void {
    this.#openMarks.delete(mark);
    this.#parts[start] = { text: "", styles: [] };
    for (const { styles } of this.#parts.slice(start + 1)) styles.push(...(this.#marks[mark]?.styles ?? []));
  }
}
