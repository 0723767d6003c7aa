// Google knows a user by an address that can change. State and records keep the first one, so that their keys hold.
import { ConfigError } from "@gapless/core";
import * as z from "zod";

const CHANGE = /^\s*([^\s@]+@[^\s@>]+?)\s*(?:->|→)\s*([^\s@]+@[^\s@]+)\s*$/;

export const addressChangesField = z
  .array(z.string().regex(CHANGE, 'must be written as "old@example.com -> new@example.com"'))
  .default([])
  .meta({
    title: "Changed addresses",
    description:
      'An entry "old@example.com -> new@example.com" for each user whose address has changed. Their state is kept, and their records go on under the old address.',
  });

export function ifAddressChanged(before: string, now: string): string {
  return `If it is the same account under a new address, keep the state by adding "${before} -> ${now}" to the list address_changes in the source's config.`;
}

export class AddressChanges {
  readonly #before = new Map<string, string>();
  readonly #claimed = new Map<string, string>();

  constructor(changes: readonly string[]) {
    for (const change of changes) {
      const [, old, current] = CHANGE.exec(change.toLowerCase()) ?? [];
      if (old && current) this.#before.set(current, old);
    }
  }

  /** The address that the archive knows this one by. Any other text comes back as it is. */
  first(address: string): string {
    const passed = new Set<string>();
    let earliest = address;
    for (
      let old = this.#before.get(address.toLowerCase());
      old && !passed.has(old);
      old = this.#before.get(old)
    ) {
      passed.add(old);
      earliest = old;
    }
    return earliest;
  }

  /** The same, for an address that Google has just given. Two that exist side by side must not be stored as one. */
  claim(address: string): string {
    const first = this.first(address);
    const other = this.#claimed.get(first) ?? address;
    if (other !== address) {
      throw new ConfigError(
        `address_changes would store ${address} and ${other} under one address, but Google has both. Remove that entry.`,
      );
    }
    this.#claimed.set(first, address);
    return first;
  }
}
