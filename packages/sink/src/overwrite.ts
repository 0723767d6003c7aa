// Which of a stream's older objects a successful run replaces, and the tags that make this decidable.
import type { ConfiguredStream } from "@gapless/core";
import type { Tags } from "@gapless/storage";
import type { Layout } from "./layout.ts";

/** Airbyte's own name, so that each destination understands the other's objects. */
const GENERATION = "ab-generation-id";
const STREAM = "gapless-stream";
/** On a part that a retry of this sync would not send again. */
const KEPT_FOR_SYNC = "gapless-kept-for-sync";

export function replacesOldData(stream: ConfiguredStream): boolean {
  return stream.destination_sync_mode === "overwrite" || (stream.minimum_generation_id ?? 0) > 0;
}

/** The warning for a stream that was to be replaced, and was not proven complete. */
export function keptOlderData(stream: string, data: "files" | "rows"): string {
  return `The source did not confirm that the stream "${stream}" is complete, so its older ${data} stay until a run that does.`;
}

/** Names the attempts of one job. PyAirbyte gives every run generation 1 and sync 1, so those name nothing. */
export function jobOf({ generation_id, sync_id }: ConfiguredStream): string | undefined {
  if (generation_id == null || (generation_id <= 1 && (sync_id ?? 0) <= 1)) return undefined;
  return `${generation_id}/${sync_id ?? 0}`;
}

/** `resumable` is false where no state will ever cover any of the part's records. */
export function tagsOf(stream: ConfiguredStream, layout: Layout, resumable: boolean): Tags {
  const job = resumable && stream.destination_sync_mode === "overwrite" ? jobOf(stream) : undefined;
  return {
    ...(stream.generation_id != null && { [GENERATION]: String(stream.generation_id) }),
    ...(layout.keysAre !== "distinct" && { [STREAM]: layout.identity }),
    ...(job && { [KEPT_FOR_SYNC]: job }),
  };
}

/** For an object that has one of the stream's keys. */
export function belongsTo(layout: Layout, tags: Tags): boolean {
  const owner = tags[STREAM];
  return owner === undefined ? layout.keysAre !== "shared" : owner === layout.identity;
}

/** For an object that has one of the stream's keys and that this run did not write. */
export function isReplaced(stream: ConfiguredStream, layout: Layout, tags: Tags): boolean {
  if (!belongsTo(layout, tags)) return false;
  if (stream.destination_sync_mode === "overwrite") {
    return tags[KEPT_FOR_SYNC] === undefined || tags[KEPT_FOR_SYNC] !== jobOf(stream);
  }
  const generation = tags[GENERATION] ?? "";
  return /^\d+$/.test(generation) && Number(generation) < (stream.minimum_generation_id ?? 0);
}
