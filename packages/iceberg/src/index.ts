export { plainName } from "./catalogs/catalog.ts";
export { FilesystemCatalog } from "./catalogs/filesystem.ts";
export {
  candidateTable,
  isAnothersTable,
  ownerProperty,
  type StreamName,
  wantedName,
} from "./catalogs/stream-tables.ts";
export { commit, newSnapshotId } from "./commit.ts";
export { LakeConfig } from "./config.ts";
export { dropFiles, neededFiles } from "./damage.ts";
export type { Draft } from "./draft.ts";
export {
  deleteUncommitted,
  dropHistory,
  editFiles,
  type FileEdit,
  type HeldFile,
  heldFiles,
} from "./erase.ts";
export { boundsInManifest } from "./files/bounds.ts";
export { isParquet, PARQUET, readFile, storeDataFile } from "./files/data-file.ts";
export { deadRowsOf, type LiveFile, liveFiles, writeDeletes } from "./files/deletes.ts";
export { Positions } from "./files/positions.ts";
export { type Lake, openLake } from "./lake.ts";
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
  commentFor,
  type Field,
  fieldIdsOf,
  fieldInComment,
  hasFields,
  newField,
  optionalField,
  type Schema,
  typeText,
  typeTextOf,
} from "./metadata/schema.ts";
export { addSnapshot } from "./snapshot.ts";
export { MissingFile, plainAddress, Stores } from "./stores.ts";
export { Table } from "./table.ts";
export { mayDeleteFiles } from "./upkeep/expire.ts";
export type { KeptRows } from "./upkeep/rewrite.ts";
export { keepUp } from "./upkeep/upkeep.ts";
