import { deletedNow, field, isObject } from "@gapless/core";
import { type Identified, messagesOf, type Stub, type Thread } from "../answers.ts";
import { isErased } from "../erasing/senders.ts";
import { withSafeSnippets } from "../erasing/snippets.ts";
import type { GmailApi } from "../gmail-api.ts";
import { findAll, type Mailbox } from "../mailbox.ts";
import { apiMessageFields, trackedFields } from "../records.ts";
import type { Site } from "../tracking/follower.ts";
import { judge } from "../tracking/selection.ts";
import { tracked } from "../tracking/tracked.ts";
import { perMailbox } from "./per-mailbox.ts";

const { text, list, object } = field;

const threadFields = { id: text, snippet: text, historyId: text };

export const threads = perMailbox({
  name: "threads",
  description: "The id and snippet of each thread.",
  record: object({ mailbox: text, ...threadFields }),
  async items(mailbox, gmail) {
    const { items, odd } = await findAll(mailbox, "threads", {});
    const { erasure } = gmail.context;
    return { items: erasure ? await withSafeSnippets({ gmail, mailbox }, erasure, items) : items, odd };
  },
});

export const threadsDetails = tracked({
  name: "threads_details",
  description:
    "Whole threads as the API gives them, again whenever one gains or loses a message. Each costs as much as two messages.",
  record: object({ ...threadFields, messages: list(object(apiMessageFields)), ...trackedFields }),
  primaryKey: ["id"],
  isOfThreads: true,
  hasLabels: true,
  fetch: async (site, stub) => wholeThread(site, await threadIdOf(site.mailbox, stub)),
  async afterDeletion(site, stub) {
    const { mailbox } = site;
    const threadId = await threadIdOf(mailbox, stub);
    const outline = await mailbox.api.thread(threadId, "minimal");
    const messages = messagesOf(outline);
    // Only Gmail's 404 proves that a thread is gone.
    if (outline && messages.length === 0) return wholeThread(site, threadId);
    const remaining = messages.filter((message) => !mailbox.filter.isExcludedDraft(message));
    if (remaining.length === 0) return [{ id: threadId, ...deletedNow() }];
    for (const message of remaining) if (await judge(mailbox, message)) return wholeThread(site, threadId);
    return [];
  },
});

/** A listing should name each message's thread. Where it does not, the message does. */
async function threadIdOf({ api }: Mailbox, { id, threadId }: Stub): Promise<string> {
  return threadId || (await api.message(id, "minimal"))?.threadId || id;
}

async function wholeThread({ gmail, mailbox }: Site, id: string): Promise<Identified[]> {
  const { api, filter } = mailbox;
  const attempt = await gmail.context.attempt({ id: `thread ${id} in ${mailbox.id}` }, () =>
    api.thread(id, "full"),
  );
  const mayBeHeavy = "error" in attempt && attempt.trouble.kind === "failed" && !attempt.trouble.isRefusal;
  const thread =
    "value" in attempt
      ? attempt.value
      : mayBeHeavy
        ? await api.optional(() => mailByMail(api, id))
        : undefined;
  if (!thread && "error" in attempt) throw attempt.error;
  if (!thread?.messages?.length) return thread ? [thread] : [];
  const messages = thread.messages.filter(
    (message) => !(isObject(message) && (filter.isExcludedDraft(message) || filter.isAgedOut(message))),
  );
  // Bodies are in base64 here, where core would see no mention. Once a mail is judged, core takes it out.
  if (gmail.context.erasure?.hasMentions)
    for (const message of messagesOf(thread)) await isErased({ gmail, mailbox }, message);
  const selected: Thread = { ...thread, messages };
  return messages.length > 0 ? [selected] : [];
}

/** For a thread that may be too heavy for one answer. It fails if any mail does, since a part would replace the whole. */
async function mailByMail(api: GmailApi, id: string): Promise<Thread | undefined> {
  const outline = await api.thread(id, "minimal");
  const messages: unknown[] = [];
  for (const stub of messagesOf(outline)) {
    const message = await api.message(stub.id, "full");
    if (message) messages.push(message);
  }
  return messages.length > 0 ? { ...outline, id, messages } : undefined;
}
