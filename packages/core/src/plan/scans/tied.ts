import { keyOf, type PlacedItem } from "../../streams/reader.ts";
import { orderedForm } from "./ordered.ts";
import type { Form, Scan } from "./scan.ts";

/** Positions can tie, like edit times. A position is done only once a lower one shows that it has no more. */
export const tied: Form = orderedForm({
  place({ tie }, items) {
    const placed: PlacedItem[] = [];
    for (const item of items) {
      const earlier = tie?.position === item.position ? tie.keys : undefined;
      if (earlier?.has(keyOf(item))) continue;
      const previous = placed.at(-1);
      const placeInTie =
        previous?.position === item.position ? previous.placeInTie + 1 : (earlier?.size ?? 0);
      placed.push({ ...item, placeInTie });
    }
    return placed;
  },
  edgeAfter: ({ position }, next) => (next && next.position < position ? position : position + 1n),
  remember(scan, items) {
    const position = items.at(-1)?.position;
    if (position === undefined) return scan;
    const keys = items.filter((item) => item.position === position).map(keyOf);
    if (scan.tie?.position === position)
      return { ...scan, tie: { ...scan.tie, keys: new Set([...scan.tie.keys, ...keys]) } };
    return {
      ...scan,
      tie: { position, keys: new Set(keys), isFirst: !scan.tie && keys.length === items.length },
    };
  },
});

/** The page ended within a run of ties, and stopping here would close nothing or repeat part of the batch. */
export function mustFinishTie({ tie, edge, begunAt }: Scan, room: number): boolean {
  return tie !== undefined && tie.position < edge && (tie.isFirst || (room <= 0 && begunAt === tie.position));
}
