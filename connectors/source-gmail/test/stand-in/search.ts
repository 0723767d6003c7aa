// The part of Gmail's search language that the tests use.
import type { gmail_v1 } from "googleapis/build/src/apis/gmail/index.js";
import type { Mail } from "./mailbox.ts";

/** Whether a bound includes its own second. Google does not document it. */
export interface Edges {
  after: "inclusive" | "exclusive";
  before: "inclusive" | "exclusive";
}

export interface Searched {
  edges: Edges;
  now: number;
  labels: gmail_v1.Schema$Label[];
}

type Matcher = (mail: Mail) => boolean;

const DAYS: Record<string, number> = { d: 1, m: 30, y: 365 };

function term(word: string, { edges, now, labels }: Searched): Matcher {
  const [, operator, value = ""] = /^(?:(\w+):)?"?(.*?)"?$/.exec(word.toLowerCase()) ?? [];
  const has = (text: string | undefined): boolean => text?.toLowerCase().includes(value) ?? false;
  const past = (mail: Mail): number => Math.floor(mail.at / 1000) - Number(value);
  const cutoff = now - Number.parseInt(value, 10) * (DAYS[value.slice(-1)] ?? Number.NaN) * 86_400_000;
  switch (operator) {
    case "after":
      return (mail) => past(mail) > 0 || (past(mail) === 0 && edges.after === "inclusive");
    case "before":
      return (mail) => past(mail) < 0 || (past(mail) === 0 && edges.before === "inclusive");
    case "older_than":
      return (mail) => mail.at < cutoff;
    case "newer_than":
      return (mail) => mail.at >= cutoff;
    case "from":
    case "subject":
      return (mail) => has(mail.content[operator]);
    case "has":
      if (value === "userlabels") return (mail) => mail.labelIds.some((id) => id.startsWith("Label_"));
      return (mail) => value === "attachment" && hasFile(mail.payload);
    case "category":
      return (mail) => mail.labelIds.includes(`CATEGORY_${value.toUpperCase()}`);
    case "is":
    case "in":
    case "l":
    case "label": {
      const label = labels.find(({ name }) => name?.toLowerCase().replace(/[ /]/g, "-") === value);
      return (mail) => mail.labelIds.includes(label?.id ?? value.toUpperCase());
    }
    default:
      return (mail) => has(mail.content.subject) || has(mail.content.text);
  }
}

function hasFile(part: gmail_v1.Schema$MessagePart | null): boolean {
  return Boolean(part?.filename) || (Array.isArray(part?.parts) && part.parts.some(hasFile));
}

export function parseSearch(q: string, searched: Searched): Matcher {
  const words = q.match(/[(){}]|-|(?:"[^"]*"|[^\s(){}"])+/g) ?? [];
  const one = (): Matcher => {
    const word = words.shift() ?? "";
    if (word === "(") return all();
    if (word === "{") {
      const choices = until("}");
      return (mail) => choices.some((matches) => matches(mail));
    }
    if (word !== "-") return term(word, searched);
    const negated = one();
    return (mail) => !negated(mail);
  };
  const any = (): Matcher => {
    const choices = [one()];
    while (words[0] === "OR" && words.shift()) choices.push(one());
    return (mail) => choices.some((matches) => matches(mail));
  };
  const until = (end: string): Matcher[] => {
    const matchers: Matcher[] = [];
    while (words.length > 0 && words[0] !== end) matchers.push(any());
    words.shift();
    return matchers;
  };
  const all = (): Matcher => {
    const required = until(")");
    return (mail) => required.every((matches) => matches(mail));
  };
  return all();
}
