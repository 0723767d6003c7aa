export {
  type Destination,
  destinationOf,
  FORMAT_CHOICES,
  type FormatChoice,
  writesTables,
} from "./destination.ts";
export { expectNoLease, takeLease } from "./lease.ts";
export { claimArchive } from "./owner.ts";
export { type Run, type Runs, readRuns, startRun } from "./runs.ts";
export { isInTable, openSchemas, recordSchemas } from "./schemas.ts";
export { type ForeignArchive, type ForeignStream, openState, type SavedState } from "./state.ts";
export { CatalogStream, Descriptor, ifPresent, isIncremental, labelOf } from "./streams.ts";
export { loadTables } from "./tables.ts";
export { archiveViews, type ViewOptions } from "./views/views.ts";
