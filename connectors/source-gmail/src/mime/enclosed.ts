// Gmail gives an enclosed mail as parts, and not as a file. This puts it together again.
import { decodeText } from "./charsets.ts";
import { contentOf, type LoadContent } from "./decode.ts";
import { headerValues, mimeTypeOf, type Part } from "./parts.ts";

const CRLF = "\r\n";
/** They describe the sender's encoding, which Gmail has undone. */
const REPLACED = ["content-type", "content-transfer-encoding"];
/** They make a line of 76 characters. */
export const BYTES_IN_A_LINE = 57;

/** Text, or a part whose content goes there in base64. */
type Piece = string | Part;

/** The headers and content are the original's, but not its bytes. Gives nothing if a part is gone. */
export async function enclosedMail(part: Part, load: LoadContent): Promise<Buffer | undefined> {
  const sections: string[] = [];
  for (const piece of piecesOf(part)) {
    const section = typeof piece === "string" ? piece : await encodedContent(piece, load);
    if (section === undefined) return undefined;
    sections.push(section);
  }
  return Buffer.from(sections.join(""));
}

export function piecesOf(part: Part, depth = 0): Piece[] {
  const [only, ...others] = part.parts;
  const root = only && others.length === 0 ? only : { mimeType: "multipart/mixed", parts: part.parts };
  // The enclosed mail's own headers may be on either level.
  const outer = (part.headers ?? []).filter((header) => !/^content-/i.test(header.name));
  return entity({ ...root, headers: [...outer, ...(root.headers ?? [])] }, depth);
}

/** Such a part is written in UTF-8, whatever the sender used. */
export function isText(part: Part): boolean {
  return mimeTypeOf(part).startsWith("text/") && !part.filename;
}

export async function encodedContent(part: Part, load: LoadContent): Promise<string | undefined> {
  const bytes = await contentOf(part, load);
  return bytes && base64Lines(isText(part) ? Buffer.from(decodeText(bytes, declaredType(part))) : bytes);
}

export function base64Lines(bytes: Buffer): string {
  return bytes.toString("base64").replace(/.{76}/g, `$&${CRLF}`);
}

function declaredType(part: Part): string {
  return headerValues(part, "content-type")[0] ?? mimeTypeOf(part);
}

function entity(part: Part, depth: number): Piece[] {
  const body = bodyOf(part, depth);
  const kept = (part.headers ?? []).flatMap((header) =>
    !REPLACED.includes(header.name.toLowerCase()) ? `${header.name}: ${header.value}` : [],
  );
  const headers = [...kept, ...body.headers].map((line) => line.replace(/[\r\n]+/g, " "));
  return [[...headers, "", ""].join(CRLF), ...body.content];
}

function bodyOf(part: Part, depth: number): { headers: string[]; content: Piece[] } {
  const type = mimeTypeOf(part);
  if (type.startsWith("message/") && part.parts.length > 0)
    return { headers: [`Content-Type: ${type}`], content: piecesOf({ parts: part.parts }, depth + 1) };
  if (part.parts.length > 0) {
    const boundary = `=_${depth}_`;
    const sections = part.parts.flatMap((child) => [
      `--${boundary}${CRLF}`,
      ...entity(child, depth + 1),
      CRLF,
    ]);
    return {
      headers: [`Content-Type: ${type}; boundary="${boundary}"`],
      content: [...sections, `--${boundary}--`],
    };
  }
  return {
    headers: [
      `Content-Type: ${isText(part) ? `${type}; charset=utf-8` : declaredType(part)}`,
      "Content-Transfer-Encoding: base64",
    ],
    content: [part],
  };
}
