import { parse } from "node:path";
import { archiveViews, openState, type ViewOptions } from "@gapless/archive";
import { ConfigError } from "@gapless/core";
import { safeName } from "@gapless/formats/columns";
import { readConnection } from "./connection/file.ts";
import { declarationsOf } from "./source/declarations.ts";

export async function viewsSql(files: string[], options: ViewOptions): Promise<string> {
  if (options.dataset?.trim() === "")
    throw new ConfigError("--dataset is empty. Give a name, or leave it out.");
  const datasets = files.length > 1 ? datasetsOf(files, options) : [options.dataset];
  const viewsOf = async (file: string, index: number): Promise<string> => {
    const connection = await readConnection(file);
    // A program's path may have changed, and with it the name that the archive keeps.
    const { name, isBuiltIn } = connection.source;
    const store = await connection.destination.open();
    const source = isBuiltIn ? name : (await openState(store, connection.source)).content.source;
    return archiveViews(
      connection.destinationFor(source),
      { name: source, listChanges: declarationsOf(source).list_changes },
      { dialect: options.dialect, dataset: datasets[index] },
    );
  };
  return (await Promise.all(files.map(viewsOf))).join("\n\n");
}

/** Each is named after its file, and `--dataset` goes before that name. */
function datasetsOf(files: string[], { dialect, dataset }: ViewOptions): string[] {
  // "my-project." gives BigQuery's project alone.
  const start = dataset === undefined ? "" : dataset.replace(/(?<!\.)$/, "_");
  const owners = new Map<string, string>();
  return files.map((file) => {
    const plain = parse(file).name.replace(/[^\p{L}\p{M}\p{N}]/gu, "_");
    const name = start + (dialect === "bigquery" ? safeName(plain) : plain);
    const other = owners.get(name.toLowerCase());
    if (other !== undefined)
      throw new ConfigError(
        `The views of ${other} and of ${file} would both be in "${name}". Rename one of the files, or print each with a --dataset of its own.`,
      );
    owners.set(name.toLowerCase(), file);
    return name;
  });
}
