// Finds again what a destination has stored for a stream, in any run.
import type { JsonObject } from "@gapless/core";
import type { ListedObject, ObjectStore } from "@gapless/storage";
import * as z from "zod";
import { layOut, patternOf } from "./layout.ts";
import { belongsTo } from "./overwrite.ts";
import { DEFAULT_FILE_NAME, DEFAULT_PATH } from "./patterns.ts";
import type { StreamName } from "./stream-names.ts";

const Naming = z.object({
  gcs_bucket_path: z.string().optional(),
  gcs_path_format: z.string().catch(DEFAULT_PATH),
  file_name_pattern: z.string().catch(DEFAULT_FILE_NAME),
});

export interface StreamPlaces {
  /** Ends in a slash. */
  filesFolder: string;
  /** Lists the objects that have a name which one of the stream's parts could have. */
  candidates(store: ObjectStore): AsyncIterable<ListedObject>;
  /** May cost a request. */
  owns(object: ListedObject): Promise<boolean>;
}

/** Streams with like names push each other into other folders, so all are given at once. */
export function placesOf(streams: readonly StreamName[], config: JsonObject): StreamPlaces[] {
  const configured = streams.map((stream) => ({ stream }));
  return Array.from(
    layOut(configured, patternOf(Naming.parse(config)), "", new Date()).values(),
    (layout) => ({
      filesFolder: layout.filesFolder,
      async *candidates(store) {
        const { prefix, expression, isFlat } = layout.all;
        for await (const object of store.list(prefix, isFlat ? "shallow" : undefined))
          if (expression.test(object.key)) yield object;
      },
      owns: async (object) => layout.keysAre === "distinct" || belongsTo(layout, await object.tags()),
    }),
  );
}
