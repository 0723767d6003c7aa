// Says what is wrong with an archive's files, and what cures it.
import { DAMAGED_FOLDER, type Damage } from "@gapless/archive";
import { counted } from "./terminal.ts";

export function cureFor(damage: readonly Damage[], file: string): string {
  const reread = `"gapless sync --reread ${file}"`;
  const cures = [
    "Restore what you can from a backup, or from the bucket's soft-deleted objects.",
    damage.some(({ fault }) => fault === "table broken")
      ? `Otherwise drop each table whose metadata is damaged, which without a catalog server means deleting its folders "metadata" and "data". Then run ${reread}.`
      : `Otherwise run ${reread}.`,
    `That moves damaged files to ${DAMAGED_FOLDER}, and reads again all that the service still has.`,
  ];
  return cures.join(" ");
}

/** A sentence for each stream, however many of its files it concerns. */
export function damageByStream(damage: readonly Damage[]): string[] {
  return Array.from(
    Map.groupBy(damage, ({ stream }) => stream),
    ([stream, found]) => {
      const [first] = found;
      const count =
        found.length > 1 ? `has lost ${counted(found.length, "file")}. The first,` : "is not whole:";
      return `The stream "${stream}" ${count} ${first?.key}${found.length > 1 ? "," : ""} ${first?.detail}.`;
    },
  );
}
