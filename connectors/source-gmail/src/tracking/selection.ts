// Decides whether changed mail passes the filter. History takes no query and rarely names labels.
import { Refusal } from "@gapless/core";
import type { Outline } from "../answers.ts";
import { queryOf, secondOf } from "../filter.ts";
import { findAll, type Mailbox } from "../mailbox.ts";

const LONGEST_INDEX_LAG_S = 3600;

/** Verdicts on all mail since `after`, by id. Two listings cost less than a look at one message. */
export async function judgeRecent(mailbox: Mailbox, after: number): Promise<Record<string, boolean>> {
  // In this order, a message that is indexed in between cannot pass for one that was filtered out.
  const all = await mailbox.api.search("messages", { q: queryOf({ after }), includeSpamTrash: true });
  const selected = all.items.length > 0 ? await findAll(mailbox, "messages", { after }) : [];
  return Object.fromEntries([
    ...all.items.map(({ id }) => [id, false]),
    ...selected.map(({ id }) => [id, true]),
  ]);
}

/** The verdict on one message of any age. */
export async function judge(mailbox: Mailbox, outline: Outline | undefined): Promise<boolean> {
  const { api, filter } = mailbox;
  if (!outline || !filter.admits(outline)) return false;
  if (!filter.query) return true;
  const second = secondOf(outline);
  const around = { after: second - 1, before: second + 1 };
  const finds = async (q: string | undefined): Promise<boolean> =>
    (await api.search("messages", { q, includeSpamTrash: true })).items.some(({ id }) => id === outline.id);
  if (Math.abs(api.now() / 1000 - second) < LONGEST_INDEX_LAG_S && !(await finds(queryOf(around)))) {
    throw new Refusal(
      `Gmail's search does not know the newest mail of ${mailbox.id} yet, so the query cannot be applied to it. The next sync reads it.`,
    );
  }
  return finds(queryOf(around, filter.query));
}
