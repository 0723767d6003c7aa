export { type CatalogStandIn, startCatalog } from "./catalog.ts";
export { printWithIds, type TableMetadata } from "./metadata.ts";
export { bucketFiles, hintedMetadata, listTable, readTable } from "./reader.ts";
