// How far one stream has followed one mailbox. It is stored as the feed's token.
import { SystemError } from "@gapless/core";
import * as z from "zod";

const CatchUp = z.object({
  /** The history ids between which the changes are found by listing. */
  from: z.string(),
  to: z.string(),
  /** Suspects go in falling order of rank. Those from this one upwards are done. */
  doneTo: z.string().optional(),
});

const Aged = z.object({
  /** Mail up to this second had aged when it was last looked for. */
  upTo: z.number(),
  /** Mail up to this later second is being delivered, in falling order of keys. */
  next: z.object({ upTo: z.number(), doneTo: z.string() }).optional(),
});

const Cursor = z.object({
  /** Where the history goes on. */
  historyId: z.string(),
  catchUp: CatchUp.optional(),
  /** While the history fails: the later history id up to which listings have brought the mail, and when. */
  listed: z.object({ upTo: z.string(), at: z.number() }).optional(),
  /** For each of the query's terms that mail grows old enough for. */
  aged: z.record(z.string(), Aged).optional(),
});

export type CatchUp = z.infer<typeof CatchUp>;
export type Aged = z.infer<typeof Aged>;
export type Cursor = z.infer<typeof Cursor>;

export function readCursor(token: string): Cursor {
  if (!token.startsWith("{")) {
    // Version 0.1 wrote a catch-up as "from/to/doneTo".
    const [from = "", to, doneTo] = token.split("/");
    return to === undefined ? { historyId: from } : { historyId: to, catchUp: { from, to, doneTo } };
  }
  try {
    return Cursor.parse(JSON.parse(token));
  } catch {
    throw new SystemError(
      "This mailbox's token in the saved state is damaged. Restore an earlier state, or clear this stream's state.",
    );
  }
}

export function writeCursor({ historyId, catchUp, listed, aged }: Cursor): string {
  return catchUp || listed || aged ? JSON.stringify({ historyId, catchUp, listed, aged }) : historyId;
}
