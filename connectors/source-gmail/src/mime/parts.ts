// The tree of parts in a message read with `format=full`.
import * as z from "zod";

/** A field of the wrong type reads as absent, so that one bad part cannot cost the whole message. */
function lenient<T extends z.ZodType>(type: T) {
  return type.optional().catch(undefined);
}

const PartFields = z.object({
  partId: lenient(z.string()),
  mimeType: lenient(z.string()),
  filename: lenient(z.string()),
  headers: lenient(z.array(lenient(z.object({ name: z.string(), value: z.string().default("") })))),
  body: lenient(
    z.object({ size: lenient(z.number()), data: lenient(z.string()), attachmentId: lenient(z.string()) }),
  ),
  parts: lenient(z.array(z.unknown())),
});

export interface Part extends Omit<z.infer<typeof PartFields>, "parts"> {
  parts: Part[];
}

/** Real mail nests a few levels. Deeper parts stay in `payload` but are not decoded. */
const MAX_DEPTH = 100;

export function readPart(payload: unknown, depth = 0): Part {
  const fields = PartFields.safeParse(payload).data ?? {};
  const children = depth < MAX_DEPTH ? (fields.parts ?? []) : [];
  return { ...fields, parts: children.map((child) => readPart(child, depth + 1)) };
}

/** Every value of a header. Names can repeat, and their case varies. */
export function headerValues(part: Part, name: string): string[] {
  return (part.headers ?? []).flatMap((header) =>
    header?.name.toLowerCase() === name ? [header.value] : [],
  );
}

/** A part without a type is plain text (RFC 2045, section 5.2). */
export function mimeTypeOf(part: Part): string {
  return part.mimeType?.toLowerCase() || "text/plain";
}

function isBodyType(part: Part): boolean {
  return ["text/plain", "text/html"].includes(mimeTypeOf(part));
}

function isAttachment(part: Part): boolean {
  const hasContent = Boolean(part.body?.attachmentId || part.body?.data);
  if (part.parts.length > 0 && !hasContent) return false;
  if (part.filename || /^\s*attachment/i.test(headerValues(part, "content-disposition")[0] ?? ""))
    return true;
  // A multipart without children had a broken boundary: its content is the body.
  return hasContent && !isBodyType(part) && !mimeTypeOf(part).startsWith("multipart/");
}

export function attachmentParts(part: Part): Part[] {
  return isAttachment(part) ? [part] : part.parts.flatMap(attachmentParts);
}

export function filesOf(message: { payload?: unknown } | undefined): Part[] {
  return attachmentParts(readPart(message?.payload));
}

/** The parts that make up the body in reading order, taking `preferred` wherever there is a choice. */
export function bodyParts(part: Part, preferred: "text/plain" | "text/html"): Part[] {
  if (isAttachment(part)) return [];
  if (part.parts.length === 0) return part.body?.data || part.body?.attachmentId ? [part] : [];
  const children = part.parts.map((child) => bodyParts(child, preferred));
  if (mimeTypeOf(part) !== "multipart/alternative") return children.flat();
  // The last alternative is the richest (RFC 2046, section 5.1.4).
  const hasPreferred = (parts: Part[]): boolean => parts.some((leaf) => mimeTypeOf(leaf) === preferred);
  return children.findLast(hasPreferred) ?? children.findLast((parts) => parts.length > 0) ?? [];
}
