// Decides whether changed mail passes the filter. History takes no query and rarely names labels.
import { Refusal } from "@gapless/core";
import { type Message, type Stub, secondOf } from "../answers.ts";
import { queryOf } from "../filter.ts";
import { allOf, findAll, type Mailbox } from "../mailbox.ts";

/** Verdicts on all mail since `after`, by id. Two listings cost less than a look at one message. */
export async function judgeRecent(mailbox: Mailbox, after: number): Promise<Record<string, boolean>> {
  // In this order, a message that is indexed in between cannot pass for one that was filtered out.
  const all = await mailbox.api.search("messages", { q: queryOf({ after }), includeSpamTrash: true });
  const selected = all.items.length > 0 ? allOf(await findAll(mailbox, "messages", { after })) : [];
  return Object.fromEntries([
    ...all.items.map(({ id }) => [id, false]),
    ...selected.map(({ id }) => [id, true]),
  ]);
}

/** The verdict on one message of any age. */
export async function judge(mailbox: Mailbox, outline: Message | undefined): Promise<boolean> {
  const { api, filter } = mailbox;
  if (!outline || !filter.admits(outline)) return false;
  if (!filter.query) return true;
  const second = secondOf(outline);
  const around = second === undefined ? {} : { after: second - 1, before: second + 1 };
  const isAmong = (stubs: Stub[]): boolean => stubs.some(({ id }) => id === outline.id);
  // An import is as new to the search as mail that has just arrived, whatever its date.
  if (!isAmong((await api.search("messages", { q: queryOf(around), includeSpamTrash: true })).items)) {
    throw new Refusal(
      `Gmail's search does not know the newest mail of ${mailbox.id} yet, so the query cannot be applied to it. The next sync reads it.`,
    );
  }
  const selected = await findAll(mailbox, "messages", around);
  return isAmong(selected.items) || isAmong(allOf(selected));
}
