export { type CatalogStandIn, startCatalog } from "./catalog.ts";
export { printWithIds, type TableMetadata } from "./metadata.ts";
export {
  bucketFiles,
  folderFiles,
  hintedMetadata,
  type ReadFile,
  readTable,
  type TableContent,
} from "./reader.ts";
