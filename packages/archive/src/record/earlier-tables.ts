// A connection file that has gone from tables to files no longer leads to its tables, which stay until the owner drops them.
import { ConfigError, TransientError } from "@gapless/core";
import { hasAny } from "@gapless/storage";
import type { Archive } from "../archive.ts";
import { destinationOf, writesTables } from "../destination.ts";
import { isAddress } from "./record.ts";

/** A catalog may have put a table's stored files outside the archive, and only its settings give access there. */
export function isOutOfReach({ destination }: Archive, key: string): boolean {
  return isAddress(key) && !writesTables(destination);
}

/** Whether a stored file lies in such a table's folder, where it is no loss if it goes. */
export function isInEarlierTable({ destination, record }: Archive, key: string): boolean {
  if (writesTables(destination)) return false;
  return isAddress(key) || record.content.tables.some(({ location }) => key.startsWith(`${location}/`));
}

/** The record has the names of a table's stored files, and a name may be someone's words. It saves nothing. */
export async function forgetTable({ record }: Archive, location: string): Promise<void> {
  await record.forgetFiles((key) => key.startsWith(`${location}/`));
  record.content.tables = record.content.tables.filter((table) => table.location !== location);
}

/** Its catalog is not at hand, so its folder is asked. One that cannot be listed counts as there. */
export async function isStillThere({ store, destination }: Archive, location: string): Promise<boolean> {
  if (!isAddress(location)) return hasAny(store, `${location}/`);
  const { credential } = destination.config;
  const further = credential && location.startsWith("gs:") ? { credential } : {};
  try {
    return await hasAny(await destinationOf(location, undefined, further).open(), "");
  } catch (error) {
    if (error instanceof ConfigError || error instanceof TransientError) return true;
    throw error;
  }
}
