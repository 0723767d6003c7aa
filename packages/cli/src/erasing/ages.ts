// What a connection's `keep` means for its archive.
import { Ages, type Archive, type Judges, noteThreads, surveyAges } from "@gapless/archive";
import { ConfigError } from "@gapless/core";
import type { Connection } from "../connection/file.ts";
import type { Keep } from "../connection/keep.ts";
import { declaredBy } from "../source/declarations.ts";
import type { Source } from "../source/source.ts";

export function declaresAges(source: Source): boolean {
  return declaredBy(source, "ages.yaml", Ages) !== undefined;
}

/** `isForeign` is for a source that is not built on Gapless's core, and so would go on fetching what is erased. */
export function agesOf(source: Source, isForeign: boolean): Ages {
  const ages = isForeign ? undefined : declaredBy(source, "ages.yaml", Ages)?.content;
  if (ages) return ages;
  const fix = isForeign ? "" : ", or put an ages.yaml beside its program";
  throw new ConfigError(
    `"keep" does not work with ${source.name}, which does not declare the times of its records. Leave "keep" out${fix}.`,
  );
}

export async function agedJudges(
  { source }: Connection,
  archive: Archive,
  olderThan: number,
): Promise<Judges> {
  return (await surveyAges(archive, agesOf(source, false), olderThan)).allJudges;
}

/** Once for each new `keep`, has the source learn of the threads that it met before. It saves nothing. */
export async function beginKeep(archive: Archive, ages: Ages, keep: Keep, limit: number): Promise<void> {
  const { content } = archive.state;
  if (content.keep !== keep.age) await noteThreads(archive, ages, limit);
  content.keep = keep.age;
}
