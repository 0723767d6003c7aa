import type { DuckDBConnection } from "@duckdb/node-api";
import type { ReadableArchive, Telling } from "../readable.ts";

export const COMMON_VIEWS: readonly string[] = ["all_messages", "all_conversations", "all_people"];

/** Makes the common views in the default schema. Without `isRead` they only have their columns, and nothing is fetched. */
export async function addCommonViews(
  _connection: DuckDBConnection,
  _archives: readonly ReadableArchive[],
  _options: { telling: Telling; isRead: boolean },
): Promise<void> {}
