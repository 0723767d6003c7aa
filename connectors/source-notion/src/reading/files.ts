import type { JsonObject } from "@gapless/core/json";
import { type Fact, idIn, type ListedFile, storedFile, unlessEmpty } from "@gapless/model";
import type { FoundFile } from "../files/found.ts";

/** These only decorate. */
const LEFT_OUT: ReadonlySet<unknown> = new Set(["icon", "cover"]);

export function listedFiles(found: FoundFile[]): ListedFile[] | undefined {
  const uploads = found.filter(({ isHosted, place }) => isHosted && !LEFT_OUT.has(place.kind));
  return unlessEmpty(uploads.map(({ id, name = id }) => ({ id, name })));
}

export function fileFacts(file: JsonObject): Fact[] {
  if (LEFT_OUT.has(file.kind)) return [];
  return storedFile(file, { entry: idIn(file.comment_id ?? file.page_id), id: idIn(file.id) });
}
