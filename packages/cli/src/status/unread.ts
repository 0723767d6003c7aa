// Words what is set aside or refused. Many things of one cause make one entry.
import type { SetAside } from "@gapless/archive";
import { byCause } from "@gapless/core";
import { counted, paint, printable } from "../terminal.ts";
import { age, minute } from "./times.ts";

const MOST_SHOWN_SINGLY = 10;
const MOST_NAMES = 5;

export interface Group {
  /** Such as "set aside". */
  kind: string;
  names: string;
  cause: string;
  /** Of the one that has waited longest. */
  since: number;
}

/** What someone must mend comes first, and then what has waited longest. */
export function unreadLines(things: readonly SetAside[]): string[] {
  const groups =
    things.length > MOST_SHOWN_SINGLY
      ? groupsOf(things)
      : inOrder(things).flatMap((thing) => groupsOf([thing]));
  return groups.flatMap(({ kind, names, cause, since }) => [
    `  ${paint("red", kind)} since ${minute(since)}: ${printable(names)}, for ${age(Math.max(0, Date.now() - since))}`,
    paint("dim", `    ${printable(cause)}`),
  ]);
}

export function groupsOf(things: readonly SetAside[]): Group[] {
  return [...Map.groupBy(inOrder(things), kindOf)].flatMap(([kind, ofKind]) =>
    byCause(ofKind).flatMap((group) => {
      const [first] = group;
      if (!first) return [];
      const { name, cause, since } = first;
      if (group.length === 1) return { kind, names: name, cause, since };
      const some = group.slice(0, MOST_NAMES).map((thing) => thing.name);
      const more = group.length > MOST_NAMES ? " and more, which --json lists" : "";
      const names = `${counted(group.length, "thing")} (${some.join(", ")}${more})`;
      return { kind, names, cause: `For example: ${cause}`, since };
    }),
  );
}

/** A refusal, a file over the limit and what is no longer read may all stay as they are for good. */
export function needsSomeone({ refused, too_large, unlisted }: SetAside): boolean {
  return !(refused || too_large || unlisted);
}

function inOrder(things: readonly SetAside[]): SetAside[] {
  return things.toSorted((a, b) => Number(needsSomeone(b)) - Number(needsSomeone(a)) || a.since - b.since);
}

function kindOf({ refused, too_large, unlisted }: SetAside): string {
  const kind = too_large ? "too large" : refused ? "refused" : "set aside";
  return unlisted ? `no longer read, and ${kind}` : kind;
}
