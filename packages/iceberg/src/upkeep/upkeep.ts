import { messageOf, TransientError } from "@gapless/core";
import type { Table } from "../table.ts";
import { expireSnapshots } from "./expire.ts";
import { mergeFiles, type UpkeepSetting } from "./merge.ts";
import { deleteOrphans } from "./orphans.ts";

/**
 * Does what keeps a table fast and small. Each step can be cut short at any point, and its failure is a warning.
 * After an outage it tries nothing further, and says so by its result.
 */
export async function keepUp(table: Table, setting: UpkeepSetting): Promise<"done" | "outage"> {
  const { stop, warn } = setting;
  const steps: [string, () => Promise<void>][] = [
    ["merge the small files", () => mergeFiles(table, setting)],
    ["expire the old snapshots", () => expireSnapshots(table, stop)],
  ];
  if (table.isChanged) {
    steps.push(
      ["delete the old metadata files", () => table.deleteOldVersions()],
      ["delete the unused files", () => deleteOrphans(table, stop)],
    );
  }
  for (const [what, step] of steps) {
    try {
      if (!stop.aborted) await step();
    } catch (error) {
      warn(
        `All records are stored, but the upkeep could not ${what} of the table ${table.name}. The next sync tries again. ${messageOf(error)}`,
      );
      if (error instanceof TransientError) return "outage";
    }
  }
  return "done";
}
