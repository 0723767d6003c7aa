// Tells a sync's source of the connection's `keep`.
import type { Archive } from "@gapless/archive";
import { KEEP_VARIABLE } from "@gapless/core/keeping";
import type { Connection } from "../connection/file.ts";
import { agesOf, beginKeep } from "../erasing/ages.ts";

/** A limit that fell back by the difference between two machines' clocks would have whole calendars read again. */
const CLOCKS_MAY_DIFFER_MS = 3_600_000;

/** Gives the source's environment. It may change the streams' states, and leaves saving them to the caller. */
export async function applyKeep(
  { keep, source }: Connection,
  archive: Archive,
): Promise<Record<string, string>> {
  const { content } = archive.state;
  if (!keep) {
    content.keep = undefined;
    return { [KEEP_VARIABLE]: "" };
  }
  const now = Date.now();
  const aheadMs = (content.latest_time ?? now) - now;
  const limit = keep.limitAt(aheadMs > 0 && aheadMs < CLOCKS_MAY_DIFFER_MS ? now + aheadMs : now);
  await beginKeep(archive, agesOf(source, false), keep, limit);
  return { [KEEP_VARIABLE]: String(limit) };
}
