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

const outlineFields = {
  id: text,
  threadId: text,
  labelIds: texts,
  snippet: text,
  historyId: text,
  internalDate: text,
  sizeEstimate: integer,
  classificationLabelValues: list(json),
} as const;

const headers = list(object({ name: text, value: text }));

/** A message as the API gives it with `format=metadata`. */
export const apiHeaderFields = { ...outlineFields, payload: object({ mimeType: text, headers }) } as const;

/** A message as the API gives it with `format=full`. */
export const apiMessageFields = {
  ...outlineFields,
  payload: object({
    partId: text,
    mimeType: text,
    filename: text,
    headers,
    body: object({ size: integer, data: text, attachmentId: text }),
    parts: list(json),
  }),
} as const;

export const decodedHeaderFields = {
  subject: text,
  from: address,
  to: list(address),
  cc: list(address),
  date: timestamp,
  bcc: list(address),
  reply_to: list(address),
  rfc_message_id: text,
  in_reply_to: texts,
  references: texts,
} as const;

export const decodedFields = {
  ...decodedHeaderFields,
  text,
  html: text,
  attachments: list(object(attachmentFields)),
} as const;

/** What every record of a stream that follows the mailbox's history has. */
export const trackedFields = { mailbox: text, ...deletionFields } as const;
