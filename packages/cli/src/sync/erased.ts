// Tells a source whom its archive has erased, so that it leaves them out before anything is stored.
import { rmSync } from "node:fs";
import type { ArchiveSync } from "@gapless/archive";
import { ConfigError } from "@gapless/core";
import { ERASED_VARIABLE, People } from "@gapless/core/erasing";
import { handOver } from "../process/files.ts";
import { declaredBy } from "../source/declarations.ts";
import type { SourceRunner } from "../source/runner.ts";

export interface HandedErased {
  environment: Record<string, string>;
  /** For when the source has ended. */
  remove(): void;
}

/** Refuses a source that would bring them back. */
export function handErasedOver(
  { source, isForeign }: SourceRunner,
  erased: ArchiveSync["erased"],
): HandedErased {
  const { salt, people, items } = erased;
  // The variable is emptied, since one from our own environment would be about another archive.
  if (people.length === 0) return { environment: { [ERASED_VARIABLE]: "" }, remove() {} };
  const declared = declaredBy(source, "people.yaml", People);
  if (!declared || isForeign) {
    const [lack, fix] = isForeign
      ? ["is not built on Gapless's core", 'Give the connection a new "to" to go on with them']
      : ["has no people.yaml", "Put that file beside its program, or in the folder above"];
    throw new ConfigError(
      `This archive has erased someone, and ${source.name} ${lack}, so a sync would bring them back. ${fix}.`,
    );
  }
  const handover = {
    salt,
    names: people.flatMap(({ names }) => names),
    with_mentions: people.flatMap(({ names, with_mentions }) => (with_mentions ? names : [])),
    items,
    people: declared.given,
  };
  const { flags, folder } = handOver({ erased: handover }, false);
  return {
    environment: { [ERASED_VARIABLE]: flags.at(-1) ?? "" },
    remove() {
      if (folder) rmSync(folder, { recursive: true, force: true });
    },
  };
}
