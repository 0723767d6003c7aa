// Which of the files that records lead to go with those records.
import { storedPath } from "@gapless/sink/file-names";
import type { Archive } from "../archive.ts";
import { folderAbove } from "../record/compare.ts";
import { isOutOfReach } from "../record/earlier-tables.ts";
import { surveyFiles } from "../record/survey.ts";
import { openTables } from "../record/tables.ts";

interface StoredFile {
  key: string;
  /** A sync stored it and died. State has not moved past it, so the next sync fetches it if it is wanted. */
  isFromDeadSync: boolean;
  fate?: "goes" | "stays";
}

export class StreamFiles {
  /** By the path that a record gives. A stream that has changed its place can have a file twice. */
  readonly #files: Map<string, StoredFile[]>;

  constructor(files: readonly StoredFile[]) {
    this.#files = Map.groupBy(files, ({ key }) => key.slice(folderAbove(key).length));
  }

  note(path: unknown, goes: boolean): void {
    if (typeof path !== "string") return;
    for (const file of this.#files.get(storedPath(path).path) ?? [])
      file.fate = goes && file.fate !== "stays" ? "goes" : "stays";
  }

  /** `hasSeenAll` says that every record of the stream was noted. */
  going(hasSeenAll: boolean): string[] {
    return this.#all
      .filter(({ fate, isFromDeadSync }) => fate === "goes" || (!fate && isFromDeadSync && hasSeenAll))
      .map(({ key }) => key);
  }

  get unclaimed(): number {
    return this.#all.filter(({ fate, isFromDeadSync }) => !fate && !isFromDeadSync).length;
  }

  get #all(): StoredFile[] {
    return [...this.#files.values()].flat();
  }
}

/** By the stream's label. It adds the files that the record lacks, and saves nothing. */
export async function storedFilesByStream(archive: Archive): Promise<Map<string, StreamFiles>> {
  const { record } = archive;
  const recordedCount = record.content.files.length;
  if (!record.content.has_all_files) await surveyFiles(archive, await openTables(archive));
  // Without a record, nothing tells when a file came.
  const unrecorded = new Set(
    record.isStored ? record.content.files.slice(recordedCount).map(({ key }) => key) : [],
  );
  const stored = (await record.storedFiles()).filter(({ key }) => !isOutOfReach(archive, key));
  return new Map(
    Array.from(
      Map.groupBy(stored, ({ stream }) => stream),
      ([stream, files]) => [
        stream,
        new StreamFiles(files.map(({ key }) => ({ key, isFromDeadSync: unrecorded.has(key) }))),
      ],
    ),
  );
}
