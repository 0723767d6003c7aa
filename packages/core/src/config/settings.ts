import * as z from "zod";
import { typedDate } from "./fields.ts";
import type { Kept } from "./keep.ts";

export const DEFAULT_DOWNLOAD_MB = 1024;

const Settings = z.object({
  start_date: typedDate()
    .optional()
    .meta({
      title: "Start date",
      description:
        "Nothing older is read. A date or date-time, in UTC unless it has a zone. Leave it empty for all history. Moving it earlier backfills the difference.",
      examples: ["2024-01-01", "2024-01-01T00:00:00Z"],
    }),
  max_records_per_sync: z.int().min(1).optional().meta({
    title: "Records per sync",
    description:
      "The batch size for each incremental stream. A sync reads the newest records first, and the next one goes on from there. Full refresh ignores it.",
  }),
  max_minutes_per_sync: z.number().positive().optional().meta({
    title: "Minutes per sync",
    description: "Incremental streams stop cleanly after this long, and the next sync goes on from there.",
  }),
  max_requests_per_second: z.number().min(0).optional().meta({
    title: "Requests per second",
    description:
      "Leave it empty to use the service's own limit. 0 turns pacing off; the service's refusals are still obeyed.",
  }),
  lookback_window: z.number().min(0).default(1).meta({
    title: "Look-back window (days)",
    description:
      "Days before the previous sync that are read again for edits and late replies, where the service has no change feed.",
  }),
  recheck_pages_per_sync: z.int().min(0).default(10).meta({
    title: "Recheck requests per sync",
    description:
      "Requests that each stream spends reading older history again, in rotation, for edits and late replies. 0 turns it off.",
  }),
});

const FileSettings = z.object({
  use_file_transfer: z.boolean().default(false).meta({
    title: "Store files",
    description:
      "Send the contents of files to the destination, through a staging folder. In a connection file, write `files: true` instead.",
  }),
  max_download_mb: z.number().positive().default(DEFAULT_DOWNLOAD_MB).meta({
    title: "Largest file (MB)",
    description: "A larger file is listed with the reason, and fetched once this is raised.",
  }),
});

const ChangeSettings = z.object({
  track_changes: z.boolean().default(false).meta({
    title: "Track deletions and reactions",
    description:
      "Within the look-back window, also deliver deletions, and changes that leave no edit time: reactions, pins and polls.",
  }),
});

/** For a source with a stream of files. */
export const fileSettings: typeof FileSettings.shape = FileSettings.shape;
/** For a source with a timeline that declares `compared`. */
export const changeSettings: typeof ChangeSettings.shape = ChangeSettings.shape;

/** The config fields that every source takes. Spread them after the source's own. */
export const sourceSettings: typeof Settings.shape = Settings.shape;
export type SourceSettings = z.output<typeof Settings> &
  Partial<z.output<typeof FileSettings> & z.output<typeof ChangeSettings>> & { kept?: Kept | undefined };
