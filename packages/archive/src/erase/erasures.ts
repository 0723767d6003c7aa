// Whom an archive has erased, by salted digests alone, and which erasure is still to be finished.
import { randomBytes } from "node:crypto";
import type { Digests } from "@gapless/core/erasing";
import type { ObjectStore } from "@gapless/storage";
import * as z from "zod";
import { Document } from "../document.ts";
import { heldLease } from "../lease.ts";

const Content = z.object({
  format_version: z.literal(1),
  salt: z.string(),
  people: z.array(
    z.object({
      /** Of their ids, addresses and handles. */
      names: z.array(z.string()),
      /** What others wrote to or about them is erased too. */
      with_mentions: z.boolean(),
    }),
  ),
  /** Of the keys of what they wrote, for the records that name only that. */
  items: z.array(z.string()),
  /** How many erasures have ended. An erasure changes parts under their names, so a cache of an earlier count is void. */
  count: z.number(),
  /** Set before the first change, and cleared after the last. */
  unfinished: z.object({ people: z.boolean().optional(), older_than: z.number().optional() }).optional(),
});

export type Erasures = Document<z.output<typeof Content>>;
export type Unfinished = NonNullable<Erasures["content"]["unfinished"]>;
export type ErasedPerson = Erasures["content"]["people"][number];

export function openErasures(store: ObjectStore): Promise<Erasures> {
  const kind = {
    key: "_gapless/erased.json",
    shape: Content,
    ifDeleted:
      'Without it, syncs bring back everyone who was erased, so run "gapless forget" again for each.',
  };
  const salt = randomBytes(16).toString("base64url");
  return Document.open(store, kind, { format_version: 1, salt, people: [], items: [], count: 0 });
}

/** Whether an erasure was cut short. While a command holds the lease, it may be finishing one. */
export async function hasUnfinishedErasure(store: ObjectStore): Promise<boolean> {
  return (await openErasures(store)).content.unfinished !== undefined && !(await heldLease(store));
}

export function digestsOf({ content }: Erasures, people: readonly ErasedPerson[] = content.people): Digests {
  return { salt: content.salt, names: people.flatMap(({ names }) => names), items: content.items };
}
