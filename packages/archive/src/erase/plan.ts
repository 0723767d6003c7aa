// Finds what an erasure would change, and changes nothing. A dry run shows this very plan.
import { messageOf, SystemError } from "@gapless/core";
import type { Archive } from "../archive.ts";
import { writesTables } from "../destination.ts";
import { isStillThere } from "../record/earlier-tables.ts";
import { addressOf } from "../record/record.ts";
import type { StreamSchema } from "../schemas.ts";
import { labelOf } from "../streams.ts";
import { type ChangedPart, type ChangedTableFile, Changes } from "./changes.ts";
import type { Judge, Judges } from "./judge.ts";
import {
  type DataFile,
  MISSING,
  mayHaveTable,
  readStream,
  schemaOf,
  surveyOnce,
  type Table,
} from "./records.ts";
import { type StreamFiles, storedFilesByStream } from "./stored-files.ts";

/** Each stored version of a record counts. */
export interface StreamCounts {
  name: string;
  /** Those that go whole, other than mentions. */
  records: number;
  /** Those that stay, with something cleared in them. */
  cleared: number;
  /** Stored files that go. */
  files: number;
  mentions: number;
  /** The earlier snapshots of its table, which all expire if one has something to erase. */
  snapshots: number;
}

export interface StreamPlan {
  schema: StreamSchema;
  parts: ChangedPart[];
  needsOrder: boolean;
  table: Table | undefined;
  tableFiles: ChangedTableFile[];
  /** The keys of the stored files that go. */
  files: string[];
}

export interface ErasurePlan {
  archive: Archive;
  /** Only those that have something to count. */
  streams: StreamCounts[];
  /** A sentence for each thing that may hold something to erase, and cannot be changed. */
  obstacles: string[];
  /** A sentence for each thing that stays because nothing tells whether it should go. */
  warnings: string[];
  work: StreamPlan[];
  /** The locations of earlier tables that the owner has since dropped. */
  droppedTables: string[];
}

export async function planErasure(archive: Archive, judges: Judges): Promise<ErasurePlan> {
  const plan: ErasurePlan = {
    archive,
    streams: [],
    obstacles: [],
    warnings: [],
    work: [],
    droppedTables: [],
  };
  await surveyOnce(archive);
  const stored = await storedFilesByStream(archive);
  // The streams are erased in the order of their judges.
  for (const [name, judge] of judges) {
    const schema = schemaOf(archive, name);
    if (!schema) continue;
    if (!writesTables(archive.destination) && mayHaveTable(archive, schema))
      await planEarlierTable(plan, name);
    try {
      await planStream(plan, schema, judge, stored.get(name));
    } catch (error) {
      // A table's manifests are damaged, which must not keep the other streams from being erased.
      if (!(error instanceof SystemError)) throw error;
      plan.obstacles.push(`Nothing is erased in "${name}". ${messageOf(error)}`);
    }
  }
  return plan;
}

async function planEarlierTable(
  { archive, obstacles, droppedTables }: ErasurePlan,
  name: string,
): Promise<void> {
  const location = archive.record.content.tables.find(({ stream }) => stream === name)?.location;
  const place = location ? ` in ${addressOf(archive.store, location)}` : "";
  if (location && !(await isStillThere(archive, location))) droppedTables.push(location);
  else
    obstacles.push(
      `The stream "${name}" has a table from earlier syncs${place}, which this connection file does not lead to. Drop the table and delete its files, or run this again with the settings that wrote it ("format: iceberg").`,
    );
}

async function planStream(
  plan: ErasurePlan,
  schema: StreamSchema,
  judge: Judge,
  stored: StreamFiles | undefined,
): Promise<void> {
  const { archive } = plan;
  const name = labelOf(schema.stream);
  const counts: StreamCounts = { name, records: 0, cleared: 0, files: 0, mentions: 0, snapshots: 0 };
  const found = new Map<DataFile, Changes>();
  const unreadable: string[] = [];
  let isWhole = true;
  const table = await readStream(archive, schema, {
    // A file may go only if no record that stays leads to it, so all of those are read.
    texts: stored ? undefined : judge.texts,
    visitorFor(file) {
      // Once one of a table's files changes, all earlier snapshots go, whatever they hold.
      if (!stored && isOnlyInHistory(file) && changesTable(found)) return undefined;
      const changes = new Changes();
      found.set(file, changes);
      const isCurrent = "part" in file || file.branches.length > 0;
      return (record, row) => {
        const { goes = false, clearing, isMention } = judge.decide(record);
        if (goes) changes.drop(row);
        else if (clearing) changes.clear(row, clearing);
        stored?.note(record.data.path, goes);
        if (!isCurrent) return;
        if (isMention) counts.mentions++;
        if (goes ? !isMention : clearing) counts[goes ? "records" : "cleared"]++;
      };
    },
    onFault(file, fault) {
      isWhole = false;
      found.delete(file);
      // An erasure that was killed deletes such a file before its snapshots. Any other fault there goes with them too.
      if (isOnlyInHistory(file)) found.set(file, Changes.unknown());
      else if (fault !== MISSING)
        unreadable.push(`${"part" in file ? file.part.key : file.file.file_path} ${fault}`);
    },
  });
  if (unreadable.length > 0)
    plan.obstacles.push(
      `Nothing is erased in ${unreadable.length} of the files of "${name}": ${unreadable[0]}. "gapless verify --deep" names the cure; then run this again.`,
    );

  const changed = [...found].filter(([, changes]) => !changes.isEmpty);
  const work: StreamPlan = {
    schema,
    parts: changed.flatMap(([file, changes]) => ("part" in file ? { ...file, changes } : [])),
    needsOrder: judge.needsOrder ?? false,
    table,
    tableFiles: changed.flatMap(([file, changes]) => ("table" in file ? { ...file, changes } : [])),
    files: stored?.going(isWhole) ?? [],
  };
  if (table && work.tableFiles.length > 0) {
    const { checkTable } = await import("./tables.ts");
    const { obstacles, snapshots, isEditable } = await checkTable(table, work.tableFiles);
    plan.obstacles.push(...obstacles);
    if (!isEditable) return;
    counts.snapshots = snapshots;
  }
  counts.files = work.files.length;
  plan.work.push(work);
  if (changed.length + counts.files + counts.mentions > 0) plan.streams.push(counts);
  if (stored?.unclaimed && isWhole)
    plan.warnings.push(
      `No record leads to ${stored.unclaimed} of the stored files of "${name}", so nothing tells whether they should go. They stay.`,
    );
}

/** Whether a file goes with a table's earlier snapshots. */
function isOnlyInHistory(file: DataFile): boolean {
  return (
    "table" in file && file.branches.length + file.tags.length === 0 && file.table.owns(file.file.file_path)
  );
}

function changesTable(found: ReadonlyMap<DataFile, Changes>): boolean {
  return found.entries().some(([file, changes]) => "table" in file && !changes.isEmpty);
}
