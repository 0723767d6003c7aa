// The parts of Gmail's answers that the connector relies on. Every other field passes through unchecked.
// A page's entries are checked one by one, so its own shape leaves them unknown.
import * as z from "zod";

const id = z.string().min(1);
const number = z.string().regex(/^\d+$/);
const labelIds = z.array(z.string()).nullish();
const entries = z.array(z.unknown()).nullish();
const nextPageToken = z.string().nullish();

export const Identified = z.object({ id });
export const Stub = Identified.extend({ threadId: z.string().nullish() });
export const MessageChange = z.object({ message: Stub, labelIds });
export const HistoryEntry = z.object({
  id: number,
  messagesAdded: entries,
  messagesDeleted: entries,
  labelsAdded: entries,
  labelsRemoved: entries,
});

export const Profile = z.object({ emailAddress: id, historyId: number });
export const Label = Identified.extend({ name: z.string().nullish() });
export const Labels = z.object({ labels: z.array(z.unknown()) });
export const History = z.object({ history: entries, nextPageToken, historyId: number });
/** A message without its content. */
export const Outline = Stub.extend({
  labelIds,
  historyId: z.string().nullish(),
  internalDate: z.string().nullish(),
});
export const ThreadOutline = Identified.extend({ messages: z.array(Outline).nullish() });
export const Attachment = z
  .object({ data: z.string().optional(), size: z.number().optional() })
  .refine(({ data, size }) => data !== undefined || size === 0, "has no data");

/** An empty list is left out, so the estimate is what tells an empty page from an empty object. */
export const Listing = z
  .object({
    messages: entries,
    threads: entries,
    drafts: entries,
    nextPageToken,
    resultSizeEstimate: z.unknown().optional(),
  })
  .refine((listing) => Object.keys(listing).length > 0, "is no listing");

export type Identified = z.input<typeof Identified>;
export type Stub = z.input<typeof Stub>;
export type MessageChange = z.input<typeof MessageChange>;
export type Profile = z.input<typeof Profile>;
export type Label = z.input<typeof Label>;
export type Outline = z.input<typeof Outline>;
export type ThreadOutline = z.input<typeof ThreadOutline>;
export type Message = Stub & { payload?: unknown; internalDate?: unknown };

export interface HistoryRecord {
  id: string;
  messagesAdded: MessageChange[];
  messagesDeleted: MessageChange[];
  labelsAdded: MessageChange[];
  labelsRemoved: MessageChange[];
}
