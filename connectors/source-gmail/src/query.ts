// What a search query depends on that can change after a mail has arrived. Gmail alone judges the query itself.

interface Term {
  operator: string;
  value: string;
  isNegated: boolean;
}

export interface Dependencies {
  /** Search terms that a mail comes to match by growing older, and that can then let it in. */
  ageing: string[];
  /** Putting a label on a mail, or taking one off, can let it in. */
  isOfLabels: boolean;
  /** The names that the query may mean a user's label by, as `searchName` gives them. */
  labelNames: string[];
  /** It asks for Spam or Trash, which Gmail may then search although the config leaves them out. */
  namesHidden: boolean;
  /** Terms about marks that have no label, so that the mailbox's history may not report their changes. */
  unreported: string[];
}

const WORD = /[(){}]|(?:"[^"]*"?|[^\s(){}"])+/g;
const OF_LABELS = ["label", "l", "in", "is", "category"];
const STAR = /-(star|bang|check|info|question|guillemet)$/;

export function dependenciesOf(query = ""): Dependencies {
  const terms = termsOf(query);
  const ofLabels = terms.filter(({ operator }) => OF_LABELS.includes(operator));
  const had = terms.filter(({ operator }) => operator === "has");
  const stars = had.filter(({ value }) => STAR.test(value));
  const ageing = terms.flatMap(({ operator, value, isNegated }) => {
    if (operator === "older_than" && !isNegated) return `older_than:${value}`;
    return operator === "newer_than" && isNegated ? `-newer_than:${value}` : [];
  });
  return {
    ageing: [...new Set(ageing)],
    isOfLabels: ofLabels.length + stars.length > 0 || had.some(({ value }) => value.endsWith("userlabels")),
    labelNames: ofLabels
      .filter(({ operator }) => ["label", "l", "in"].includes(operator))
      .map(({ value }) => searchName(value)),
    namesHidden: ofLabels.some(({ value }) => /^(spam|trash|bin|anywhere)$/.test(value)),
    unreported: [...ofLabels.filter(({ value }) => /^(muted?|snoozed)$/.test(value)), ...stars].map(
      ({ operator, value }) => `${operator}:${value}`,
    ),
  };
}

/** Search takes a space, a slash and a hyphen in a label's name for the same. */
export function searchName(name: string): string {
  return name
    .normalize()
    .toLowerCase()
    .replace(/[\s/&()|{}-]/g, "-");
}

function termsOf(query: string): Term[] {
  const terms: Term[] = [];
  // A minus or an operator just before a bracket applies to everything in it.
  const groups: Omit<Term, "value">[] = [];
  let before: Omit<Term, "value"> | undefined;
  for (const [word] of query.toLowerCase().matchAll(WORD)) {
    const outer = before ?? groups.at(-1) ?? { operator: "", isNegated: false };
    before = undefined;
    if (word === "(" || word === "{") groups.push(outer);
    else if (word === ")" || word === "}") groups.pop();
    else {
      const [, minus, operator = outer.operator, value = ""] = /^(-)?(?:(\w+):)?(.*)$/s.exec(word) ?? [];
      const isNegated = outer.isNegated !== (minus !== undefined);
      if (value) terms.push({ operator, isNegated, value: value.replaceAll('"', "") });
      else before = { operator, isNegated };
    }
  }
  return terms;
}
