// Versions in any order, with deletions and repeats, and the rows that they must leave.
import type { Random } from "@gapless/testkit";
import { DELETED } from "./lake.ts";

export type Version = { id: number; version: number; at: number; text: string; isDeletion: boolean };

/** No two distinct versions of a key tie in both cursor and time, so no order of arrival changes the winner. */
export function partsOf(random: Random, count: number): Version[][] {
  const made = new Map<string, Version>();
  const pick = (): Version => {
    const [id, version, at] = [random.below(40), random.below(4), 1 + random.below(3)];
    const text = `${id} ${version} ${at}`;
    const chosen = made.get(text) ?? { id, version, at, text, isDeletion: random.below(4) === 0 };
    made.set(text, chosen);
    return chosen;
  };
  return Array.from({ length: count }, () => Array.from({ length: 1 + random.below(12) }, pick));
}

export function model(parts: Version[][]): string[] {
  const newestLast = parts.flat().sort((a, b) => a.version - b.version || a.at - b.at);
  const winners = new Map(newestLast.map((version) => [version.id, version]));
  return [...winners.values()]
    .filter(({ isDeletion }) => !isDeletion)
    .map(({ text }) => text)
    .sort();
}

export const dataOf = ({ at: _, isDeletion, ...data }: Version) => ({ ...data, ...(isDeletion && DELETED) });
