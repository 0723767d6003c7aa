import { archiveViews, type ViewOptions } from "@gapless/archive";
import { ConfigError } from "@gapless/core";
import { readableArchive } from "./reading/archives.ts";
import { datasetsOf } from "./reading/datasets.ts";

const ON_CLASH = "Rename one of the files, or print each with a --dataset of its own.";

export async function viewsSql(files: string[], options: ViewOptions): Promise<string> {
  if (options.dataset?.trim() === "")
    throw new ConfigError("--dataset is empty. Give a name, or leave it out.");
  const datasets = files.length > 1 ? datasetsOf(files, options, ON_CLASH) : [options.dataset];
  const viewsOf = async (file: string, index: number): Promise<string> => {
    const { destination, listChanges } = await readableArchive(file);
    return archiveViews(
      destination,
      { name: destination.source, listChanges: listChanges() },
      { dialect: options.dialect, dataset: datasets[index] },
    );
  };
  return (await Promise.all(files.map(viewsOf))).join("\n\n");
}
