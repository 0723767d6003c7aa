// What a mailbox was read with, as state keeps it. A narrower choice keeps what was read, and a wider one reads again.
import * as z from "zod";

export const HIDDEN_LABELS: readonly string[] = ["SPAM", "TRASH"];

const Scope = z
  .object({
    labels: z.array(z.string()),
    query: z.string(),
    spam: z.boolean(),
    excludesDrafts: z.boolean(),
    /** The ids of the user's labels that the query names. Renaming a label changes what it selects. */
    named: z.array(z.string()),
    /** Mail that has aged into the query since the first sync was delivered. */
    ages: z.boolean(),
    /** The largest file whose content was read, in megabytes. */
    fileSize: z.number(),
  })
  .partial();

export type Scope = z.infer<typeof Scope>;

export function writeScope(scope: Scope): string | undefined {
  const narrows = Object.values(scope).some((value) => value !== undefined && value !== false);
  return narrows ? JSON.stringify(scope) : undefined;
}

export function scopeCovers(saved: string | undefined, scope: string | undefined): boolean {
  const [old, now] = [saved, scope].map(readScope);
  if (!old || !now) return false;
  const needsHidden = now.spam || (!old.labels && now.labels?.some((id) => HIDDEN_LABELS.includes(id)));
  const oldLabels = new Set(old.labels);
  const isSameQuery =
    old.query === now.query &&
    old.ages === now.ages &&
    (!old.named || !now.named || String(old.named) === String(now.named));
  return (
    (!old.query || isSameQuery) &&
    (old.spam === true || !needsHidden) &&
    (!old.excludesDrafts || now.excludesDrafts === true) &&
    (old.fileSize ?? Infinity) >= (now.fileSize ?? 0) &&
    (!old.labels || (now.labels?.every((id) => oldLabels.has(id)) ?? false))
  );
}

function readScope(scope = "{}"): Scope | undefined {
  try {
    return Scope.parse(JSON.parse(scope));
  } catch {
    return undefined;
  }
}
