// The three views that are the same for every service, over all the archives.
import { type DuckDBConnection, quotedString } from "@duckdb/node-api";
import { withIndexes } from "../indexing/indexes.ts";
import type { ReadableArchive, Telling } from "../readable.ts";
import { literalPath, MODEL_COLUMNS, type ModelTable, modelFiles } from "./model-files.ts";

export const COMMON_VIEWS: readonly string[] = ["all_messages", "all_conversations", "all_people"];

interface Exported {
  source: string;
  paths: Record<ModelTable, string[]>;
}

/** Makes the common views in the default schema. Without `isRead` they only have their columns, and nothing is fetched. */
export async function addCommonViews(
  connection: DuckDBConnection,
  archives: readonly ReadableArchive[],
  { telling, isRead }: { telling: Telling; isRead: boolean },
): Promise<void> {
  const exported = await withIndexes(isRead ? archives : [], telling, (indexes) =>
    Array.fromAsync(indexes, async (index) => ({
      source: index.archive.source,
      paths: await modelFiles(connection, index, telling),
    })),
  );
  await connection.run(viewsSql(exported));
}

function viewsSql(archives: Exported[]): string {
  const [entries, conversations, people] = (["entries", "conversations", "people"] as const).map(
    (table) => `(${rowsOf(table, archives)})`,
  );
  const time = (milliseconds: string): string => `make_timestamptz(${milliseconds} * 1000)`;
  // Comparing is left to the rows that can have a copy. Two accounts of a service may give one id to different messages.
  const once = `FROM ${entries} WHERE same_as IS NULL AND NOT has_sibling
    UNION ALL FROM ${entries} WHERE same_as IS NOT NULL OR has_sibling
    QUALIFY row_number() OVER (PARTITION BY source, coalesce(same_as, id || ' ' || time) ORDER BY detail DESC, id, archive) = 1`;
  const copies = "PARTITION BY source, coalesce(same_as, id) ORDER BY id, archive";
  return `
CREATE VIEW all_people AS
  SELECT source, id, name, email, is_bot FROM ${people}
  QUALIFY row_number() OVER (PARTITION BY source, id ORDER BY email IS NULL, archive) = 1;
CREATE VIEW all_conversations AS
  SELECT source, id, name, kind, "within" FROM ${conversations} WHERE is_listed
  QUALIFY row_number() OVER (${copies}) = 1;
CREATE VIEW all_messages AS
  SELECT e.source, e.id, c.first_id AS conversation_id, c.first_name AS conversation, e.thread AS thread_id,
    ${time("e.time")} AS time, p.id AS author_id, coalesce(e.author_name, p.name) AS author, p.email AS author_email,
    e.title, e.text, e.url, e.kind, ${time("e.ends")} AS ends_at, e.is_edited, e.files
  FROM (${once}) AS e
  JOIN (
    SELECT archive, number, first(id) OVER (${copies}) AS first_id, first(name) OVER (${copies}) AS first_name FROM ${conversations}
  ) AS c ON c.archive = e.archive AND c.number = e.conversation
  LEFT JOIN ${people} AS p ON p.archive = e.archive AND p.number = e.author;`;
}

/** `has_sibling` tells whether another of the archives is of the same source. */
function rowsOf(table: ModelTable, archives: Exported[]): string {
  const nulls = Object.entries(MODEL_COLUMNS[table]).map(([name, [type]]) => `NULL::${type} AS "${name}"`);
  return [
    `SELECT '' AS source, 0 AS archive, false AS has_sibling, ${nulls.join(", ")} WHERE false`,
    ...archives.map(({ source, paths }, at) => {
      const hasSibling = archives.filter((other) => other.source === source).length > 1;
      const files = paths[table].map(literalPath).join(", ");
      return `SELECT ${quotedString(source)}, ${at}, ${hasSibling}, * FROM read_parquet([${files}], hive_partitioning = false)`;
    }),
  ].join(" UNION ALL ");
}
