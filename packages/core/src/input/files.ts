import { createReadStream } from "node:fs";
import { TextDecoder } from "node:util";
import { ConfigError, codeOf, messageOf } from "../errors.ts";
import { keepDigits } from "../json.ts";

const LARGEST_FILE_MB = 256;
const SEARCHED_CHARACTERS = 2 ** 14;

const WHY_UNREADABLE: Record<string, string> = {
  ENOENT: "does not exist. Check the path",
  EISDIR: "is a folder. Give the path of a file",
  EACCES: "may not be read by this user. Check its permissions",
  ERR_ENCODING_INVALID_ENCODED_DATA: "is not UTF-8 or UTF-16 text. Save it as UTF-8",
};

/** Reads a text file as people save them: UTF-8 or UTF-16, with or without a byte-order mark. */
export async function readTextFile(path: string, what: string): Promise<string> {
  const subject = `The ${what} file ${path}`;
  let text = "";
  for await (const piece of textPieces(path, subject, { fatal: true })) {
    text += piece;
    checkSize(text.length, subject);
  }
  return text;
}

/** The lines of such a file, one at a time. A broken character becomes U+FFFD. */
export async function* textLines(path: string, what: string): AsyncGenerator<string> {
  const subject = `The ${what} file ${path}`;
  let unfinished = "";
  for await (const piece of textPieces(path, subject, { fatal: false })) {
    const lines = piece.split(/\n|\r(?=[^\n])/);
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? "";
    checkSize(unfinished.length, subject);
    yield* lines;
  }
  if (unfinished) yield unfinished;
}

/** Refuses more text than is ever held at once. */
export function checkSize(characters: number, subject: string): void {
  if (characters <= LARGEST_FILE_MB * 2 ** 20) return;
  throw new ConfigError(`${subject} cannot be read: it is larger than ${LARGEST_FILE_MB} MB.`);
}

async function* textPieces(
  path: string,
  subject: string,
  options: { fatal: boolean },
): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  try {
    for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) {
      decoder ??= new TextDecoder(encodingOf(chunk), options);
      yield decoder.decode(chunk, { stream: true });
    }
    yield decoder?.decode() ?? "";
  } catch (error) {
    const why = WHY_UNREADABLE[codeOf(error) ?? ""] ?? `cannot be read: ${messageOf(error)}`;
    throw new ConfigError(`${subject} ${why}.`);
  }
}

function encodingOf([first, second]: Buffer): string {
  // Without a mark, UTF-16 shows by the zero half of the first character.
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  return "utf-8";
}

export async function readJsonFile(path: string, what: string): Promise<unknown> {
  return parseJsonText(await readTextFile(path, what), `The ${what} file ${path}`);
}

/** An integer too large for a double, such as an id typed as a number, becomes a string of its digits. */
export function parseJsonText(text: string, subject: string): unknown {
  if (text.trim() === "") throw new ConfigError(`${subject} is empty. It should hold JSON.`);
  try {
    return JSON.parse(text, keepDigits);
  } catch (error) {
    if (error instanceof RangeError) throw new ConfigError(`${subject} is nested too deeply to be read.`);
    // The parser's own message quotes the text, which may hold a secret.
    const place = /\((line \d+) (column \d+)\)/.exec(messageOf(error));
    throw new ConfigError(
      `${subject} is not valid JSON${place ? ` at ${place[1]}, ${place[2]}` : ""}. ${likelyFix(text)}`,
    );
  }
}

/** Some mistakes cannot be seen, or look right. */
function likelyFix(json: string): string {
  const outsideStrings = json.slice(0, SEARCHED_CHARACTERS).replace(/"(?:[^"\\\n]|\\.)*"/g, "");
  if (/(?<!:)\/[/*]/.test(outsideStrings)) return "JSON has no comments: remove those after // or /*.";
  if (/[^\S \t\r\n]/.test(outsideStrings))
    return "It has a no-break space, as text from a web page does. Type plain spaces instead.";
  if (/[“”]/.test(outsideStrings)) return 'It has curly quotes. Type plain ones (") instead.';
  return "Look for a missing or extra comma, quote or bracket.";
}
