export { Ages } from "./ageing/ages.ts";
export { surveyAges } from "./ageing/judges.ts";
export { lastServiceTime, markAged, noteThreads, withThreadsOf } from "./ageing/states.ts";
export { type Archive, expectSynced, openArchive } from "./archive.ts";
export { ArchiveSync } from "./archive-sync.ts";
export { ArchiveClock } from "./clock.ts";
export { compactParts, partsWorthMerging } from "./compact/compact.ts";
export { wereMerged } from "./compact/plan.ts";
export {
  describeStream,
  type PartitionCoverage,
  type Period,
  type SetAside,
  type StreamCoverage,
  unreadIn,
} from "./coverage.ts";
export {
  type Destination,
  destinationOf,
  FORMAT_CHOICES,
  type FormatChoice,
  hasUsualNames,
  writesTables,
} from "./destination.ts";
export { applyErasure } from "./erase/apply.ts";
export { hasUnfinishedErasure, openErasures, type Unfinished } from "./erase/erasures.ts";
export { type Account, identify, namesIn, type Person, type Searched } from "./erase/identity.ts";
export type { Judges } from "./erase/judge.ts";
export { eraseTraces, planForgetting, planForgettingAgain, wasErased } from "./erase/person.ts";
export { type ErasurePlan, planErasure } from "./erase/plan.ts";
export { eachRecord } from "./erase/records.ts";
export { isObjectText, jsonText, memberAt } from "./json-text.ts";
export { expectNoLease, type Lease, takeLease } from "./lease.ts";
export { claimArchive } from "./owner.ts";
export { contentOfPart, DamagedPart, PartGone, type ReadablePart } from "./reading/part.ts";
export { type ArchiveReader, openForReading } from "./reading/reader.ts";
export type { Damage } from "./record/compare.ts";
export { addressOf } from "./record/record.ts";
export { DAMAGED_FOLDER } from "./repair.ts";
export { type Run, type RunNotes, type Runs, readRuns, startRun } from "./runs.ts";
export {
  folderOf,
  historyFolder,
  isInTable,
  openSchemas,
  recordSchemas,
  type StreamSchema,
  updateSchemas,
} from "./schemas.ts";
export {
  AnothersArchive,
  accountOf,
  type ForeignArchive,
  type ForeignStream,
  openState,
  type SavedState,
  stateIn,
} from "./state.ts";
export { CatalogStream, Descriptor, ifPresent, isIncremental, labelOf } from "./streams.ts";
export { loadTables } from "./tables.ts";
export { verifyArchive } from "./verify.ts";
export { type FolderView, folderViews } from "./views/folder-views.ts";
export { ListChanges } from "./views/list-changes.ts";
export { archiveViews, type ViewOptions } from "./views/views.ts";
