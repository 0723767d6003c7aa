// The parts of Gmail's answers that the connector relies on. Every other field passes through unchecked.
import * as z from "zod";

const id = z.string().min(1);
const number = z.string().regex(/^\d+$/);
const labelIds = z.array(z.string()).optional();
const nextPageToken = z.string().nullish();

const Stub = z.object({ id, threadId: id });
const LabelChange = z.object({ message: Stub, labelIds });
const HistoryRecord = z.object({
  id: number,
  messagesAdded: z.array(z.object({ message: Stub })).optional(),
  messagesDeleted: z.array(z.object({ message: Stub })).optional(),
  labelsAdded: z.array(LabelChange).optional(),
  labelsRemoved: z.array(LabelChange).optional(),
});

export const Profile = z.object({ emailAddress: id, historyId: number });
export const Label = z.object({ id, name: z.string() });
export const Labels = z.object({ labels: z.array(Label) });
export const History = z.object({
  history: z.array(HistoryRecord).optional(),
  nextPageToken,
  historyId: number,
});
export const Message = Stub.extend({
  labelIds,
  historyId: z.string().optional(),
  internalDate: z.string().optional(),
});
export const Thread = z.object({ id, messages: z.array(Message).optional() });
export const Attachment = z
  .object({ data: z.string().optional(), size: z.number().optional() })
  .refine(({ data, size }) => data !== undefined || size === 0, "has no data");

const ThreadStub = z.object({ id, historyId: z.string().optional() });
const Draft = z.object({ id });

/** An empty list is left out, so the estimate is what tells an empty page from an empty object. */
export const Listing = z
  .object({
    messages: z.array(Stub).optional(),
    threads: z.array(ThreadStub).optional(),
    drafts: z.array(Draft).optional(),
    nextPageToken,
    resultSizeEstimate: z.number().optional(),
  })
  .refine((listing) => Object.keys(listing).length > 0, "is no listing");

export type Stub = z.input<typeof Stub>;
export type HistoryRecord = z.input<typeof HistoryRecord>;
export type Profile = z.input<typeof Profile>;
export type Label = z.input<typeof Label>;
export type Message = z.input<typeof Message> & { payload?: unknown };
export type Thread = Omit<z.input<typeof Thread>, "messages"> & { messages?: Message[] | undefined };
export type Listing = z.input<typeof Listing>;
