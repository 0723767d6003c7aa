// What a table's readers need to be there, and how a table gets past files that are not.
import { commit } from "./commit.ts";
import { liveFiles } from "./files/deletes.ts";
import type { TableFile } from "./manifests/manifest.ts";
import { currentSchema, headOf } from "./metadata/metadata.ts";
import { addSnapshot } from "./snapshot.ts";
import { plainAddress } from "./stores.ts";
import { checksumInName, type Table } from "./table.ts";

export interface NeededFile {
  address: string;
  /** Iceberg keeps none for a list of manifests. */
  size: number | undefined;
  /** In base64. Only the files that Gapless wrote have one. */
  crc32c: string | undefined;
}

/** The files of a branch's current snapshot, a level at a time, since one must be sound before it leads to the next. */
export async function* neededFiles(
  table: Table,
  branch: string,
): AsyncGenerator<{ holdsRows: boolean; files: NeededFile[] }> {
  const head = headOf(table.metadata, branch);
  if (!head) return;
  const needed = (address: string, size?: number): NeededFile => ({
    address,
    size,
    crc32c: checksumInName(address),
  });
  yield { holdsRows: false, files: [needed(head["manifest-list"])] };
  const manifests = await table.manifestsOf(head);
  yield {
    holdsRows: false,
    files: manifests.map((each) => needed(each.manifest_path, each.manifest_length)),
  };
  const entries = await table.filesOf(head);
  yield {
    holdsRows: true,
    files: entries.map(({ data_file: file }) => needed(file.file_path, file.file_size_in_bytes)),
  };
}

/** Takes data files out of a branch. One whose deletes are lost goes too, or its dead rows would come back. */
export async function dropFiles(table: Table, branch: string, lost: ReadonlySet<string>): Promise<void> {
  const isLost = ({ file_path }: TableFile): boolean => lost.has(plainAddress(file_path));
  await commit(table, async (draft) => {
    const parent = headOf(draft.base, branch);
    const entries = await table.filesOf(parent);
    const affected = liveFiles(entries)
      .filter(({ file, ownDeletes, sharedDeletes }) => [file, ...ownDeletes, ...sharedDeletes].some(isLost))
      .flatMap(({ file, ownDeletes }) => [file, ...ownDeletes]);
    const removed = [...new Set([...affected, ...entries.map(({ data_file }) => data_file).filter(isLost)])];
    if (removed.length === 0) return;
    const schema = currentSchema(draft.base);
    await addSnapshot(draft, { branch, parent, schema, operation: "overwrite", added: [], removed });
  });
}
