import { parse } from "node:path";
import type { ViewOptions } from "@gapless/archive";
import { ConfigError } from "@gapless/core";
import { safeName } from "@gapless/formats/columns";

/** The schema for the views of each archive. It is named after the file, and `--dataset` goes before that name. */
export function datasetsOf(files: string[], { dialect, dataset }: ViewOptions, fix: string): string[] {
  // "my-project." gives BigQuery's project alone.
  const start = dataset === undefined ? "" : dataset.replace(/(?<!\.)$/, "_");
  const owners = new Map<string, string>();
  return files.map((file) => {
    const plain = parse(file).name.replace(/[^\p{L}\p{M}\p{N}]/gu, "_");
    const name = start + (dialect === "bigquery" ? safeName(plain) : plain);
    const other = owners.get(name.toLowerCase());
    if (other !== undefined)
      throw new ConfigError(`The views of ${other} and of ${file} would both be in "${name}". ${fix}`);
    owners.set(name.toLowerCase(), file);
    return name;
  });
}
