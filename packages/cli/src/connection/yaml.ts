// Reads the text of a connection file, as people type and paste it.
import { ConfigError, isObject, type JsonObject } from "@gapless/core";
import { parseDocument, visit } from "yaml";

const LARGEST_CHARACTERS = 2 ** 20;

/** The spaces that web pages and word processors put in, which YAML takes for letters. */
const ODD_SPACES = /[\u00a0\u2007\u202f]/g;
/** A line's indentation, a list's dash, and a key with the space round its colon. */
const LINE_START = /^[^\S\n]*(?:-[^\S\n]+)*(?:[\w.-]+[^\S\n]*:[^\S\n]*)?/gm;
const JSON_START = /^(?:\s|\/\/.*\n)*(?:\/\*|\{\s*["/])/;
/** A string, which stays as it is, or else a comment or a space. */
const JSON_PIECES = /("(?:[^"\\\n]|\\.)*"?)|(?<![\w:/])(?:\/\/.*|\/\*[\s\S]*?(?:\*\/|$))|[^\S\n]/g;

export function parseYaml(typed: string, path: string): JsonObject {
  if (typed.length > LARGEST_CHARACTERS)
    throw new ConfigError(`${path} is over 1 MB, too large for a connection file.`);
  const text = tidied(typed);
  // In `{ token: ${NAME} }` YAML would take the brackets for a mapping.
  const quoted = text.replace(/([:,[]\s+|\[)(\$\{\w+\})(?=\s*[,}\]])/g, '$1"$2"');
  const original = parseDocument(text);
  const document = original.errors.length > 0 ? parseDocument(quoted) : original;
  const [error] = document.errors;
  if (error) {
    // The parser's own message quotes the line, which may hold a secret.
    const line = error.linePos?.[0].line;
    const reason = error.code.toLowerCase().replaceAll("_", " ");
    throw new ConfigError(
      `${path} is not valid YAML or JSON at line ${line} (${reason}). ${likelyFix(text)}`,
    );
  }
  visit(document, {
    // Ids such as 1234567890123456789 or 1000.20000 must keep their digits.
    Scalar(_key, node) {
      if (typeof node.value === "number" && String(node.value) !== node.source) node.value = node.source;
    },
    Pair(_key, { key, value }) {
      const isBlank = !isObject(value) || value.value === null;
      if (isBlank && isObject(value) && /^[\p{L}\d][\p{L}\d_-]*\s*$/u.test(String(value.comment ?? ""))) {
        throw new ConfigError(
          `In ${path}, YAML takes the #name after "${String(key)}" for a comment. Put it in quotes.`,
        );
      }
    },
    Seq(_key, { items }) {
      for (const item of items) {
        // `- #general` is an empty item and a comment to YAML, and a channel to its writer.
        if (isObject(item) && item.value === null && item.comment)
          item.value = `#${String(item.comment).trim()}`;
      }
    },
  });
  let content: unknown;
  try {
    content = JSON.parse(JSON.stringify(document.toJS()) ?? "null");
  } catch {
    throw new ConfigError(
      `${path} has an alias (*name) that cannot be resolved. Quote values that start with *.`,
    );
  }
  if (isObject(content)) return content;
  throw new ConfigError(
    `${path} should hold the keys source, config and to. "gapless init" writes such a file.`,
  );
}

/** Every line keeps its number. */
function tidied(typed: string): string {
  const text = typed.replace(/\r\n?/g, "\n");
  if (JSON_START.test(text))
    return text.replace(JSON_PIECES, (piece, string?: string) => string ?? piece.replace(/[^\n]/g, " "));
  return text.replace(LINE_START, (start) => start.replace(ODD_SPACES, " "));
}

function likelyFix(text: string): string {
  if (/^\s*```/m.test(text)) return "Remove the lines with ```, which were copied along.";
  return /^\s*\/\//m.test(text)
    ? "In YAML a comment starts with #, not with //."
    : "Indent with spaces, and quote values that hold punctuation.";
}
