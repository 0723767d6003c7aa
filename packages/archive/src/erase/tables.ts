// An erasure in a stream's Iceberg table.
import { Spool } from "@gapless/formats/spool";
import {
  CONTENT,
  deleteUncommitted,
  dropHistory,
  editFiles,
  type FileEdit,
  type HeldFile,
  headOf,
  mayDeleteFiles,
  type Table,
} from "@gapless/iceberg";
import type { Archive } from "../archive.ts";
import type { Lease } from "../lease.ts";
import type { StreamSchema } from "../schemas.ts";
import type { ChangedTableFile } from "./changes.ts";
import { contentOfTableFile, editorOf } from "./records.ts";

/** What keeps these files from being erased, and how many earlier snapshots will expire. */
export async function checkTable(
  table: Table,
  changed: readonly HeldFile[],
): Promise<{ obstacles: string[]; snapshots: number; isEditable: boolean }> {
  const { name, metadata } = table;
  const branches = new Set(changed.flatMap((file) => file.branches));
  const entries = await Array.fromAsync(branches, (branch) => table.filesOf(headOf(metadata, branch)));
  // A rewritten row is newer than every equality delete, and would come back to life.
  const isEditable = !entries.flat().some(({ data_file }) => data_file.content === CONTENT.equalityDeletes);
  const tags = [...new Set(changed.flatMap((file) => file.tags))];
  const lent = changed.find(({ file }) => !table.owns(file.file_path));
  const obstacles = [
    !isEditable &&
      `Nothing is erased in the table ${name}, to which another writer has added equality deletes. Have that engine rewrite its data files, and run this again.`,
    tags.length > 0 &&
      `The table ${name} still has erased rows under the tag ${tags.join(", ")}. Remove the tag, and run this again.`,
    !mayDeleteFiles(metadata) &&
      `The table ${name} has gc.enabled set to false, so its earlier snapshots keep the erased rows. Unset that, and run this again.`,
    lent &&
      `The table ${name} has erased rows in files outside its folder, such as ${lent.file.file_path}. Delete those yourself.`,
  ];
  const named = new Set(Object.values(metadata.refs).map((ref) => ref["snapshot-id"]));
  return {
    obstacles: obstacles.filter((each) => typeof each === "string"),
    snapshots: mayDeleteFiles(metadata) ? metadata.snapshots.length - named.size + branches.size : 0,
    isEditable,
  };
}

export async function eraseInTable(
  { archive, lease, schema }: { archive: Archive; lease: Lease; schema: StreamSchema },
  table: Table,
  changed: readonly ChangedTableFile[],
): Promise<void> {
  const editOf = (file: ChangedTableFile): FileEdit => ({
    isDropped: (row) => file.changes.get(row) === "goes",
    async withContent(use) {
      const [content, output] = [await contentOfTableFile(table, file), new Spool()];
      try {
        await (await editorOf(archive, schema, { ...file, table }, content)).copy(
          content,
          file.changes,
          output,
        );
        return await use(output);
      } finally {
        output.discard();
      }
    },
  });
  for (const branch of new Set(changed.flatMap(({ branches }) => branches))) {
    const files = changed.filter(({ branches }) => branches.includes(branch));
    await lease.prove();
    await editFiles(table, branch, new Map(files.map((file) => [file.file.file_path, editOf(file)])));
  }
  if (!mayDeleteFiles(table.metadata)) return;
  await lease.prove();
  if (changed.length > 0) await dropHistory(table);
  await deleteUncommitted(table);
}
