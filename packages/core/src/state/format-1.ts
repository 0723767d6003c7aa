// Brings a state of format 1 up to format 2.
import { isObject, type JsonObject } from "../json.ts";
import { NEVER_READ } from "../ranges/passes.ts";

/** Whatever is damaged is passed on as it is, for the reader of format 2 to refuse. */
export function migrateFormat1({ fingerprints, owesGaps, ...state }: JsonObject): JsonObject {
  if (!Array.isArray(state.partitions)) return state;
  const partitions = state.partitions.map((partition: unknown) => {
    if (!isObject(partition)) return partition;
    const { forgotten: finished, ...rest } = partition;
    return { ...rest, finished, passes: fingerprints ? doubted(partition) : partition.passes };
  });
  return { ...state, partitions };
}

/**
 * A fingerprint kept one byte of an item's version, so one new version in 256 was taken for the old one.
 * A pass that went by fingerprints therefore proves nothing, and its span is listed again.
 */
function doubted({ passes, importedAt }: JsonObject): unknown {
  if (!Array.isArray(passes)) return passes;
  return passes.map((step: unknown) =>
    Array.isArray(step) && step[1] !== importedAt ? [step[0], NEVER_READ] : step,
  );
}
