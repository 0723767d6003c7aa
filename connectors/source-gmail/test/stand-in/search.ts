// The part of Gmail's search language that the tests use.
import type { Mail } from "./mailbox.ts";

/** Whether a bound includes its own second. Google does not document it. */
export interface Edges {
  after: "inclusive" | "exclusive";
  before: "inclusive" | "exclusive";
}

type Matcher = (mail: Mail) => boolean;

function term(word: string, edges: Edges): Matcher {
  const [, operator, value = ""] = /^(?:(\w+):)?"?(.*?)"?$/.exec(word.toLowerCase()) ?? [];
  const has = (text: string | undefined): boolean => text?.toLowerCase().includes(value) ?? false;
  const past = (mail: Mail): number => Math.floor(mail.at / 1000) - Number(value);
  switch (operator) {
    case "after":
      return (mail) => past(mail) > 0 || (past(mail) === 0 && edges.after === "inclusive");
    case "before":
      return (mail) => past(mail) < 0 || (past(mail) === 0 && edges.before === "inclusive");
    case "from":
    case "subject":
      return (mail) => has(mail.content[operator]);
    case "has":
      return (mail) => value === "attachment" && Boolean(mail.content.files?.length);
    case "is":
    case "in":
      return (mail) => mail.labelIds.includes(value.toUpperCase());
    default:
      return (mail) => has(mail.content.subject) || has(mail.content.text);
  }
}

export function parseSearch(q: string, edges: Edges): Matcher {
  const words = q.match(/[()]|-|(?:"[^"]*"|[^\s()"])+/g) ?? [];
  const one = (): Matcher => {
    const word = words.shift() ?? "";
    if (word === "(") return all();
    if (word !== "-") return term(word, edges);
    const negated = one();
    return (mail) => !negated(mail);
  };
  const any = (): Matcher => {
    const choices = [one()];
    while (words[0] === "OR" && words.shift()) choices.push(one());
    return (mail) => choices.some((matches) => matches(mail));
  };
  const all = (): Matcher => {
    const required: Matcher[] = [];
    while (words.length > 0 && words[0] !== ")") required.push(any());
    words.shift();
    return (mail) => required.every((matches) => matches(mail));
  };
  return all();
}
