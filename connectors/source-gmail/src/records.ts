// The fields that several streams share.
import { deletionFields, field } from "@gapless/core";

const { text, texts, integer, timestamp, json, list, object } = field;

const address = object({ name: text, address: text });

export const attachmentFields = {
  part_id: text,
  filename: text,
  mime_type: text,
  size: integer,
  content_id: text,
} as const;

/** A message as the API gives it. */
export const apiMessageFields = {
  id: text,
  threadId: text,
  labelIds: texts,
  snippet: text,
  historyId: text,
  internalDate: text,
  sizeEstimate: integer,
  classificationLabelValues: list(json),
  payload: object({
    partId: text,
    mimeType: text,
    filename: text,
    headers: list(object({ name: text, value: text })),
    body: object({ size: integer, data: text, attachmentId: text }),
    parts: list(json),
  }),
} as const;

export const decodedFields = {
  subject: text,
  from: address,
  to: list(address),
  cc: list(address),
  date: timestamp,
  text,
  html: text,
  attachments: list(object(attachmentFields)),
} as const;

/** What every record of a stream that follows the mailbox's history has. */
export const trackedFields = { mailbox: text, ...deletionFields } as const;
