// One user's mail, and the history of its changes.
import { createHash } from "node:crypto";
import type { Random, StandInAnswer } from "@gapless/testkit";
import type { gmail_v1 } from "googleapis/build/src/apis/gmail/index.js";
import { type Content, payloadOf } from "./payload.ts";

export interface NewMail extends Content {
  /** When Gmail received it, in epoch milliseconds. An import can be years old. */
  at?: number;
  labelIds?: string[];
  threadId?: string;
}

export interface Mail {
  id: string;
  threadId: string;
  at: number;
  addedAt: number;
  labelIds: string[];
  historyId: bigint;
  content: Content;
  payload: gmail_v1.Schema$MessagePart;
}

const SYSTEM_LABELS = ["INBOX", "SENT", "DRAFT", "SPAM", "TRASH", "UNREAD", "STARRED", "IMPORTANT"];

export class Mailbox {
  address: string;
  readonly mail = new Map<string, Mail>();
  readonly labels: gmail_v1.Schema$Label[] = SYSTEM_LABELS.map((id) => ({ id, name: id, type: "system" }));
  /** Draft id to the id of its latest message. */
  readonly drafts = new Map<string, string>();
  history: gmail_v1.Schema$History[] = [];
  /** It starts past 2^53, where a double no longer tells neighbours apart. */
  historyId = 9_007_199_254_740_993n;
  /** A start below this answers 404. */
  oldestHistoryId = this.historyId;
  /** Lasting answers: to the gets of a message, by its id; and under "thread <id>", "history" or "gets". */
  readonly failures = new Map<string, StandInAnswer>();
  /** Messages that are listed without their id. The reference makes every field optional. */
  readonly withoutId = new Set<string>();
  #made = 0;

  constructor(address: string) {
    this.address = address;
  }

  add({ at = Date.now(), labelIds = ["INBOX"], threadId, ...content }: NewMail = {}): Mail {
    // Gmail promises no order of ids, so these have none.
    const id = createHash("sha256")
      .update(`${this.address} ${this.#made++}`)
      .digest("hex")
      .slice(0, 16);
    const payload = payloadOf({ to: this.address, ...content }, at);
    const mail = {
      id,
      threadId: threadId ?? id,
      at,
      addedAt: Date.now(),
      labelIds,
      historyId: 0n,
      content,
      payload,
    };
    this.mail.set(id, mail);
    this.#record(mail, (message) => ({ messagesAdded: [{ message }] }));
    return mail;
  }

  /** Adds mail at even intervals, the newest first and a day old. */
  fill(count: number, { everyMs = 3_600_000, ...mail }: NewMail & { everyMs?: number } = {}): Mail[] {
    const newest = mail.at ?? Date.now() - 86_400_000;
    return Array.from({ length: count }, (_, index) =>
      this.add({ subject: `Mail ${index}`, ...mail, at: newest - index * everyMs }),
    );
  }

  /**
   * Adds threads of one mail or many, five on average. They begin at even intervals. Each reply follows after
   * minutes or days, `replyAfterMs` on average, so that threads overlap.
   */
  fillThreads(
    count: number,
    random: Random,
    { everyMs = 3_600_000, replyAfterMs = 43_200_000 } = {},
  ): Mail[] {
    const dates = Array.from({ length: count }, (_, thread) => {
      const times = [thread * everyMs];
      while (random.below(5) > 0)
        times.push((times.at(-1) ?? 0) + Math.ceil(-Math.log(1 - random.fraction()) * replyAfterMs));
      return times;
    });
    const start = Date.now() - 86_400_000 - dates.flat().reduce((a, b) => Math.max(a, b), 0);
    return dates.flatMap((times, thread) => {
      let threadId: string | undefined;
      return times.map((time) => {
        const mail = this.add({
          at: start + time,
          threadId,
          subject: `Thread ${thread}`,
          text: `At ${time}`,
        });
        threadId = mail.threadId;
        return mail;
      });
    });
  }

  relabel(id: string, { add = [], remove = [] }: { add?: string[]; remove?: string[] }): void {
    const mail = this.#existing(id);
    mail.labelIds = [...new Set([...mail.labelIds, ...add])].filter((label) => !remove.includes(label));
    this.#record(mail, (message) => ({
      ...(add.length > 0 && { labelsAdded: [{ message, labelIds: add }] }),
      ...(remove.length > 0 && { labelsRemoved: [{ message, labelIds: remove }] }),
    }));
  }

  /** Deletes for good. Moving to the trash is a label change. */
  delete(id: string): void {
    this.#record(this.#existing(id), (message) => ({ messagesDeleted: [{ message }] }));
    this.mail.delete(id);
  }

  addLabel(name: string): string {
    const id = `Label_${this.labels.length}`;
    const color = { textColor: "#000000", backgroundColor: "#ffffff" };
    const visibility = { labelListVisibility: "labelShow", messageListVisibility: "show" };
    this.labels.push({ id, name, type: "user", color, ...visibility });
    return id;
  }

  /** Each save replaces the draft's message with a new one. */
  saveDraft(mail: NewMail, draftId = `r${this.#made}`): string {
    const previous = this.drafts.get(draftId);
    if (previous) this.delete(previous);
    this.drafts.set(draftId, this.add({ ...mail, labelIds: ["DRAFT"] }).id);
    return draftId;
  }

  /** Forgets all history so far, as Gmail does after a week or so. */
  expireHistory(): void {
    this.history = [];
    this.historyId += 100n;
    this.oldestHistoryId = this.historyId;
  }

  #existing(id: string): Mail {
    const mail = this.mail.get(id);
    if (!mail) throw new Error(`The mailbox has no message ${id}.`);
    return mail;
  }

  #record(mail: Mail, change: (message: gmail_v1.Schema$Message) => gmail_v1.Schema$History): void {
    // History ids rise with gaps.
    this.historyId += 1n + (this.historyId % 3n);
    mail.historyId = this.historyId;
    const stub = { id: mail.id, threadId: mail.threadId };
    const labelled = { ...stub, labelIds: mail.labelIds };
    this.history.push({ id: String(this.historyId), messages: [stub], ...change(labelled) });
  }
}
