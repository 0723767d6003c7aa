// Gmail gives an enclosed mail as parts, and not as a file. This puts it together again.
import { decodeText } from "./charsets.ts";
import { contentOf, type LoadContent } from "./decode.ts";
import { headerValues, mimeTypeOf, type Part } from "./parts.ts";

const CRLF = "\r\n";
/** They describe the sender's encoding, which Gmail has undone. */
const REPLACED = ["content-type", "content-transfer-encoding"];

/** The headers and content are the original's, but not its bytes. Gives nothing if a part is gone. */
export async function enclosedMail(part: Part, load: LoadContent, depth = 0): Promise<Buffer | undefined> {
  const [only, ...others] = part.parts;
  const root = only && others.length === 0 ? only : { mimeType: "multipart/mixed", parts: part.parts };
  // The enclosed mail's own headers may be on either level.
  const outer = (part.headers ?? []).filter((header) => !/^content-/i.test(header?.name ?? ""));
  const mail = await entity({ ...root, headers: [...outer, ...(root.headers ?? [])] }, load, depth);
  return mail === undefined ? undefined : Buffer.from(mail);
}

async function entity(part: Part, load: LoadContent, depth: number): Promise<string | undefined> {
  const body = await bodyOf(part, load, depth);
  const kept = (part.headers ?? []).flatMap((header) =>
    header && !REPLACED.includes(header.name.toLowerCase()) ? `${header.name}: ${header.value}` : [],
  );
  const headers = [...kept, ...(body?.headers ?? [])].map((line) => line.replace(/[\r\n]+/g, " "));
  return body && [...headers, "", body.content].join(CRLF);
}

async function bodyOf(
  part: Part,
  load: LoadContent,
  depth: number,
): Promise<{ headers: string[]; content: string } | undefined> {
  const type = mimeTypeOf(part);
  if (type.startsWith("message/") && part.parts.length > 0) {
    const mail = await enclosedMail({ parts: part.parts }, load, depth + 1);
    return mail && { headers: [`Content-Type: ${type}`], content: mail.toString() };
  }
  if (part.parts.length > 0) {
    const boundary = `=_${depth}_`;
    const sections: string[] = [];
    for (const child of part.parts) {
      const section = await entity(child, load, depth + 1);
      if (section === undefined) return undefined;
      sections.push(`--${boundary}`, section);
    }
    const content = [...sections, `--${boundary}--`].join(CRLF);
    return { headers: [`Content-Type: ${type}; boundary="${boundary}"`], content };
  }
  const bytes = await contentOf(part, load);
  if (!bytes) return undefined;
  const declared = headerValues(part, "content-type")[0] ?? type;
  const isBody = type.startsWith("text/") && !part.filename;
  const encoded = (isBody ? Buffer.from(decodeText(bytes, declared)) : bytes).toString("base64");
  return {
    headers: [
      `Content-Type: ${isBody ? `${type}; charset=utf-8` : declared}`,
      "Content-Transfer-Encoding: base64",
    ],
    content: encoded.replace(/.{76}/g, `$&${CRLF}`),
  };
}
