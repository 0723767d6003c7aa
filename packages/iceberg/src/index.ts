export type { Catalog, TableName } from "./catalogs/catalog.ts";
export { FilesystemCatalog } from "./catalogs/filesystem.ts";
export { RestCatalog } from "./catalogs/rest.ts";
export type { RestService } from "./catalogs/rest-client.ts";
export { bigLakeService, polarisService, restService } from "./catalogs/services.ts";
export { commit, newSnapshotId } from "./commit.ts";
export type { Draft } from "./draft.ts";
export { boundsInManifest } from "./files/bounds.ts";
export { isParquet, PARQUET, readFile, storeDataFile } from "./files/data-file.ts";
export { deadRowsOf, type LiveFile, liveFiles, writeDeletes } from "./files/deletes.ts";
export { Positions } from "./files/positions.ts";
export { CONTENT, type Entry, type TableFile } from "./manifests/manifest.ts";
export {
  currentSchema,
  headOf,
  MAIN,
  type Metadata,
  numberProperty,
  type Snapshot,
  schemaWithId,
  snapshotsInOrder,
  snapshotWithId,
  unsafeTable,
} from "./metadata/metadata.ts";
export {
  columnTypeOf,
  type Field,
  fieldIdsOf,
  hasFields,
  newField,
  optionalField,
  type Schema,
  typeText,
} from "./metadata/schema.ts";
export { addSnapshot, type FileChange } from "./snapshot.ts";
export { plainAddress, Stores } from "./stores.ts";
export { Table } from "./table.ts";
export { expireSnapshots } from "./upkeep/expire.ts";
export type { KeptRows } from "./upkeep/rewrite.ts";
export { keepUp } from "./upkeep/upkeep.ts";
