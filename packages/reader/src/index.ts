export { discardCache } from "./cache.ts";
export { withIndexes } from "./indexing/indexes.ts";
export type { ReadableArchive, Telling } from "./readable.ts";
export { type Hit, parseSearch, search } from "./search/search.ts";
export { excerpt, highlighted } from "./text/highlights.ts";
export type { Term } from "./text/terms.ts";
