// Offers what is off unless it is asked for: the files, deletions and reactions, and a limit on age.
import { messageOf, propertiesOf } from "@gapless/core";
import { parseKeep } from "../connection/keep.ts";
import { agesOf, declaresAges } from "../erasing/ages.ts";
import type { Prompts } from "../prompts.ts";
import type { SourceRunner } from "../source/runner.ts";
import { printable } from "../terminal.ts";

export interface ExtraOptions {
  files?: boolean;
  trackChanges?: boolean;
  keep?: string;
}

const FOR_GOOD = "for ever";

/** The settings that have a question of their own here. */
export const EXTRA_FIELDS: readonly string[] = ["use_file_transfer", "track_changes"];

/** Answers whether files are to be stored. */
export async function askExtras(
  { runner, prompts, answers }: { runner: SourceRunner; prompts: Prompts; answers: Map<string, unknown> },
  options: ExtraOptions,
): Promise<boolean> {
  const offers = (field: string): boolean =>
    !runner.isForeign && !answers.has(field) && propertiesOf(runner.spec).some(([name]) => name === field);
  const storesFiles =
    options.files ??
    (offers("use_file_transfer") &&
      (await prompts.confirm("Store the files too? They can take far more room than the text.", false)));
  if (offers("track_changes")) {
    const question = "Track deletions and reactions? They are seen within the look-back window.";
    if (options.trackChanges ?? (await prompts.confirm(question, false))) answers.set("track_changes", true);
  } else if (options.trackChanges && !answers.has("track_changes")) {
    prompts.warn(`${runner.source.name} has no setting track_changes, so --track-changes has no effect.`);
  }
  return storesFiles;
}

/** Gives the connection's `keep`, or undefined to keep all. */
export async function askKeep(
  { runner: { source, isForeign }, prompts }: { runner: SourceRunner; prompts: Prompts },
  given: string | undefined,
): Promise<string | undefined> {
  if (given !== undefined) {
    agesOf(source, isForeign);
    return parseKeep(given, "--keep").age;
  }
  if (isForeign || !declaresAges(source)) return undefined;
  for (;;) {
    const typed = await prompts.text(
      "How long should records be kept? Such as 90d, 6mo or 2y.",
      "--keep",
      FOR_GOOD,
    );
    if (typed === FOR_GOOD) return undefined;
    try {
      return parseKeep(typed, "That answer").age;
    } catch (error) {
      prompts.warn(printable(messageOf(error)));
    }
  }
}
