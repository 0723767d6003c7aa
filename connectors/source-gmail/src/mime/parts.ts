// The tree of parts in a message read with `format=full`.
import { objectsIn } from "@gapless/core/json";
import { numberIn, objectIn } from "@gapless/model";

export interface Part {
  partId?: string | undefined;
  mimeType?: string | undefined;
  filename?: string | undefined;
  headers?: { name: string; value: string }[];
  body?: { size?: number | undefined; data?: string | undefined; attachmentId?: string | undefined };
  parts: Part[];
}

/** Real mail nests a few levels. Deeper parts stay in `payload` but are not decoded. */
const MAX_DEPTH = 100;

/** A field of the wrong type reads as absent, so that one bad part cannot cost the whole message. */
export function readPart(payload: unknown, depth = 0): Part {
  const { partId, mimeType, filename, headers, body, parts } = objectIn(payload);
  const { size, data, attachmentId } = objectIn(body);
  const children: unknown[] = depth < MAX_DEPTH && Array.isArray(parts) ? parts : [];
  return {
    partId: stringIn(partId),
    mimeType: stringIn(mimeType),
    filename: stringIn(filename),
    headers: objectsIn(headers).flatMap(({ name, value = "" }) =>
      typeof name === "string" && typeof value === "string" ? [{ name, value }] : [],
    ),
    body: { size: numberIn(size), data: stringIn(data), attachmentId: stringIn(attachmentId) },
    parts: children.map((child) => readPart(child, depth + 1)),
  };
}

/** Empty text counts: it is the id of a message's top part. */
function stringIn(value: unknown): string | undefined {
  return typeof value === "string" ? value : undefined;
}

/** Every value of a header. Names can repeat, and their case varies. */
export function headerValues(part: Part, name: string): string[] {
  return (part.headers ?? []).flatMap((header) => (header.name.toLowerCase() === name ? [header.value] : []));
}

/** A part without a type is plain text (RFC 2045, section 5.2). */
export function mimeTypeOf(part: Part): string {
  return part.mimeType?.toLowerCase() || "text/plain";
}

/** Each part of a message is its body, another form of that, or an attachment. */
export interface Layout {
  attachments: Part[];
  /** The parts that make up the body in reading order, taking `preferred` wherever there is a choice. */
  body(preferred: "text/plain" | "text/html"): Part[];
}

export function layoutOf(root: Part): Layout {
  // Some programs give the only text a file name, and still mean it to be shown.
  const isNamedBody = (part: Part): boolean =>
    isBodyType(part) && (dispositionOf(part) || (part === root ? "inline" : "")) === "inline";
  const hasUnnamedBody = bodyParts(root, "text/plain", isFile).length > 0;
  const isListed = hasUnnamedBody ? isFile : (part: Part): boolean => isFile(part) && !isNamedBody(part);
  return {
    attachments: attachmentParts(root, isListed),
    body: (preferred) => bodyParts(root, preferred, isListed),
  };
}

export function filesOf(message: { payload?: unknown } | undefined): Part[] {
  return layoutOf(readPart(message?.payload)).attachments;
}

/** Each under the part's id, or its place where Gmail gives none. */
export function filesById(message: { payload?: unknown } | undefined): Map<string, Part> {
  const parts = new Map<string, Part>();
  for (const [place, part] of filesOf(message).entries())
    parts.set(part.partId === undefined || parts.has(part.partId) ? `file-${place}` : part.partId, part);
  return parts;
}

/** A forwarded mail or a bounce's report, which Gmail has taken apart. */
export function isEnclosed(part: Part): boolean {
  return mimeTypeOf(part).startsWith("message/") && part.parts.length > 0 && !hasContent(part);
}

export function sizeOf(part: Part): number | undefined {
  if (part.body?.size || part.parts.length === 0) return part.body?.size;
  return part.parts.reduce((sum, child) => sum + (sizeOf(child) ?? 0), 0);
}

function hasContent(part: Part): boolean {
  return Boolean(part.body?.attachmentId || part.body?.data);
}

function dispositionOf(part: Part): string {
  return /\w+/.exec(headerValues(part, "content-disposition")[0] ?? "")?.[0].toLowerCase() ?? "";
}

function isBodyType(part: Part): boolean {
  return ["text/plain", "text/html"].includes(mimeTypeOf(part));
}

function isNamed(part: Part): boolean {
  return Boolean(part.filename) || dispositionOf(part) === "attachment";
}

function isFile(part: Part): boolean {
  if (part.parts.length > 0 && !hasContent(part)) return isEnclosed(part);
  // A multipart without children had a broken boundary: its content is the body.
  return (
    isNamed(part) || (hasContent(part) && !isBodyType(part) && !mimeTypeOf(part).startsWith("multipart/"))
  );
}

/** Such as AMP, or HTML for a watch. An invitation is an alternative too, but says more than the body. */
function isOtherForm(part: Part): boolean {
  return /^text\/(?!calendar)/.test(mimeTypeOf(part)) && !isNamed(part);
}

function attachmentParts(part: Part, isListed: (part: Part) => boolean): Part[] {
  if (isListed(part) && !isEnclosed(part)) return [part];
  const hasForms = mimeTypeOf(part) === "multipart/alternative" && !part.parts.every(isListed);
  const inside = part.parts
    .filter((child) => !(hasForms && isOtherForm(child)))
    .flatMap((child) => attachmentParts(child, isEnclosed(part) ? isFile : isListed));
  return isEnclosed(part) ? [part, ...inside] : inside;
}

function bodyParts(part: Part, preferred: string, isListed: (part: Part) => boolean): Part[] {
  if (isListed(part)) return [];
  if (part.parts.length === 0) return hasContent(part) ? [part] : [];
  const children = part.parts.map((child) => bodyParts(child, preferred, isListed));
  if (mimeTypeOf(part) !== "multipart/alternative") return children.flat();
  // The last alternative is the richest (RFC 2046, section 5.1.4).
  const hasPreferred = (parts: Part[]): boolean => parts.some((leaf) => mimeTypeOf(leaf) === preferred);
  return children.findLast(hasPreferred) ?? children.findLast((parts) => parts.length > 0) ?? [];
}
