// What an old mailbox does to whoever reads it, for the soak.
import type { Random } from "@gapless/testkit";
import { apiError, googleErrors } from "@gapless/testkit/google";
import type { GmailStandIn } from "./index.ts";

const FAILURES = [
  googleErrors.failedPrecondition(),
  apiError(500, "backendError", "Backend Error"),
  apiError(403, "forbidden", "Forbidden"),
  apiError(400, "invalidArgument", "Invalid id value"),
];

/** Ugly ways that stay on, and under which everything can still be read. */
export function turnOnQuirks({ quirks, pages }: GmailStandIn): void {
  quirks.edges = { after: "exclusive", before: "inclusive" };
  quirks.omitsOptionalFields = true;
  let page = 0;
  // Every third page is short, and every seventh empty.
  pages.shorten = (size) => (++page % 7 === 0 ? 0 : page % 3 === 0 ? Math.ceil(size / 4) : size);
}

/** Makes some mails and threads fail for good, and at times the history or large pages. Returns what mends them. */
export function breakParts({ mailboxes, pages }: GmailStandIn, random: Random): () => void {
  const mends: (() => void)[] = [];
  for (const { mail, failures } of mailboxes.values()) {
    const all = [...mail.values()];
    const some = (count: number) =>
      all.length > 0 ? Array.from({ length: count }, () => random.pick(all)) : [];
    const keys = [
      ...some(3).map(({ id }) => id),
      ...some(2).map(({ threadId }) => `thread ${threadId}`),
      ...(random.below(3) === 0 ? ["history"] : []),
    ];
    for (const key of keys) {
      failures.set(key, random.pick(FAILURES));
      mends.push(() => failures.delete(key));
    }
  }
  if (random.below(2) === 0) {
    pages.heaviest = 130;
    mends.push(() => Object.assign(pages, { heaviest: Infinity }));
  }
  return () => {
    for (const mend of mends) mend();
  };
}
