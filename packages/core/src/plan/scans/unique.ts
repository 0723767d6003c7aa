import { orderedForm } from "./ordered.ts";
import type { Form } from "./scan.ts";

/** Each position has one item, like a message's id. A position is done as soon as its item is. */
export const unique: Form = orderedForm({
  place: (_scan, items) =>
    items
      .filter((item, index) => item.position !== items[index - 1]?.position)
      .map((item) => ({ ...item, placeInTie: 0 })),
  edgeAfter: (item) => item.position,
  remember: (scan) => scan,
});
