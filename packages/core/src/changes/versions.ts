// In some listings an item can turn up inside a closed range with no stamp to show it, such as an old
// page that is newly shared. State then keeps a digest of each item's delivered version.
import { NEVER_READ, passAt } from "../ranges/passes.ts";
import { covers } from "../ranges/ranges.ts";
import { type Version, versionOf } from "../state/versions.ts";
import { type Item, keyOf } from "../streams/reader.ts";
import { AS_NEW, type Decision, KNOWN, type Knowledge } from "./look.ts";

export function byVersion(item: Item, { state, versions }: Knowledge): Decision | undefined {
  if (typeof item.version !== "string") return undefined;
  const { slot, digest } = versionOf(keyOf(item), item.version);
  if (!covers(state.ranges ?? [], item.position)) return versions.get(slot) === digest ? KNOWN : AS_NEW;
  // Another connector left no digests, so the first pass over its range only takes them.
  const pass = passAt(state.passes ?? [], item.position);
  const isImported = pass !== NEVER_READ && pass <= (state.importedAt ?? NEVER_READ);
  return versions.get(slot) === digest || isImported ? undefined : AS_NEW;
}

/** An item that has not settled may change again under the same version, so it leaves no digest. */
export function deliveredVersion(item: Item, isSettled: boolean): Version | undefined {
  if (item.version === undefined) return undefined;
  return versionOf(keyOf(item), (isSettled && item.version) || undefined);
}
