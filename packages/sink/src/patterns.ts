import { ConfigError } from "@gapless/core";

export const DEFAULT_PATH = "${NAMESPACE}/${STREAM_NAME}/${YEAR}_${MONTH}_${DAY}_${EPOCH}_";
export const DEFAULT_FILE_NAME = "{part_number}{format_extension}";

/** What a key's variables are made from, for one stream in one run. */
export interface Run {
  namespace: string;
  stream: string;
  startedAt: Date;
  uuid: string;
  syncId: number;
  extension: string;
}

interface Variable {
  value(run: Run, part: number): string;
  /** A regular expression for its values in any run. Missing where all runs have the same. */
  shape?: string;
}

/** Plain text and variables, in order. */
export type KeyPattern = readonly (string | Variable)[];

function clock(start: number, end: number, shape = String.raw`\d{${end - start}}`): Variable {
  return { value: (run) => run.startedAt.toISOString().slice(start, end).replaceAll("-", "_"), shape };
}

const NAMESPACE: Variable = { value: (run) => run.namespace };
export const STREAM_NAME: Variable = { value: (run) => run.stream };
const EPOCH: Variable = { value: (run) => String(run.startedAt.getTime()), shape: String.raw`\d+` };
const UUID: Variable = { value: (run) => run.uuid, shape: "[0-9a-f-]{36}" };
const SYNC_ID: Variable = { value: (run) => String(run.syncId), shape: String.raw`-?\d+` };
const PART_NUMBER: Variable = { value: (_run, part) => String(part), shape: String.raw`\d+` };
/** Any format's, so that an overwrite also replaces what was written before the format changed. */
const EXTENSION: Variable = {
  value: (run) => run.extension,
  shape: String.raw`(?:-\d+)?\.(?:(?:jsonl|csv)(?:\.gz)?|avro|parquet)`,
};

const PATH_VARIABLES = new Map<string, Variable>([
  ["${NAMESPACE}", NAMESPACE],
  ["${STREAM_NAME}", STREAM_NAME],
  ["${YEAR}", clock(0, 4)],
  ["${MONTH}", clock(5, 7)],
  ["${DAY}", clock(8, 10)],
  ["${HOUR}", clock(11, 13)],
  ["${MINUTE}", clock(14, 16)],
  ["${SECOND}", clock(17, 19)],
  [
    "${MILLISECOND}",
    // Airbyte counts these from midnight.
    { value: (run) => String(run.startedAt.getTime() % 86_400_000).padStart(4, "0"), shape: String.raw`\d+` },
  ],
  ["${EPOCH}", EPOCH],
  ["${UUID}", UUID],
  ["${SYNC_ID}", SYNC_ID],
]);
const FILE_VARIABLES = new Map<string, Variable>([
  ["{part_number}", PART_NUMBER],
  ["{format_extension}", EXTENSION],
  ["{date}", clock(0, 10, String.raw`\d{4}_\d\d_\d\d`)],
  ["{date:yyyy_MM}", clock(0, 7, String.raw`\d{4}_\d\d`)],
  ["{timestamp}", EPOCH],
  ["{timestamp:millis}", EPOCH],
  ["{sync_id}", SYNC_ID],
]);

function parse(text: string, variables: Map<string, Variable>, subject: string): KeyPattern {
  return text.split(/(\$?\{[^{}]*\})/).map((piece, index) => {
    // Splitting on a group puts the variables at the odd places.
    if (index % 2 === 0) return piece;
    const variable = variables.get(piece) ?? variables.get(piece.slice(1));
    if (variable) return variable;
    throw new ConfigError(
      `${piece} is not a variable of ${subject}. Use ${[...variables.keys()].join(", ")}.`,
    );
  });
}

export function parsePattern(path: string, fileName: string): KeyPattern {
  const pattern = [
    ...parse(path, PATH_VARIABLES, "the path"),
    ...parse(fileName, FILE_VARIABLES, '"file_name_pattern"'),
  ];
  const sample = {
    namespace: "",
    stream: "s",
    startedAt: new Date(0),
    uuid: "u",
    syncId: 0,
    extension: ".e",
  };
  if (/(^|[/\\])\.\.?([/\\]|$)|\p{Cc}|\/$/u.test(keyOf(pattern, sample, 0))) {
    throw new ConfigError(
      'The path format and "file_name_pattern" must make a file\'s name inside the destination. Remove any "." or ".." folder, control character or final slash.',
    );
  }
  return pattern;
}

/** An absent namespace leaves two slashes in a row, or one at the start. */
function tidy(key: string): string {
  return key.replace(/\/{2,}/g, "/").replace(/^\//, "");
}

export function keyOf(pattern: KeyPattern, run: Run, part: number): string {
  return tidy(pattern.map((piece) => (typeof piece === "string" ? piece : piece.value(run, part))).join(""));
}

/** The stream's own folder in every run, with a final slash: the pattern's folders before any that changes. */
export function lastingFolder(pattern: KeyPattern, run: Run): string {
  const firstChanging = pattern.findIndex((piece) => typeof piece !== "string" && piece.shape);
  const fixed = firstChanging < 0 ? pattern : pattern.slice(0, firstChanging);
  const lastSlash = fixed.findLastIndex((piece) => typeof piece === "string" && piece.includes("/"));
  const folders = fixed
    .slice(0, lastSlash + 1)
    .map((piece, index) =>
      index === lastSlash && typeof piece === "string" ? piece.replace(/[^/]*$/, "") : piece,
    );
  const own = folders.includes(STREAM_NAME)
    ? []
    : [folders.includes(NAMESPACE) ? "" : NAMESPACE, "/", STREAM_NAME, "/"];
  return keyOf([...folders, ...own], run, 0);
}

/** Whether no other run can make this run's keys. */
export function isUniquePerRun(pattern: KeyPattern): boolean {
  return pattern.includes(EPOCH) || pattern.includes(UUID);
}

/** A family of keys: all start with `prefix`. The expression's `part` group, if any, is the part's number. */
export interface KeyFamily {
  prefix: string;
  expression: RegExp;
  /** No key has a slash after the prefix, so a listing can pass over the folders there. */
  isFlat: boolean;
}

/** The keys that the pattern gives this stream, in this run alone or in any run. */
export function familyOf(pattern: KeyPattern, run: Run, runs: "this" | "any"): KeyFamily {
  const GAP = "\0";
  const shapes: string[] = [];
  const firstPart = pattern.indexOf(PART_NUMBER);
  const outline = pattern.map((piece, index) => {
    if (typeof piece === "string") return piece;
    if (!piece.shape || (runs === "this" && piece !== PART_NUMBER)) return piece.value(run, 0);
    shapes.push(index === firstPart ? `(?<part>${piece.shape})` : piece.shape);
    return GAP;
  });
  const texts = tidy(outline.join("")).split(GAP);
  const source = texts.map((text, index) => text.replace(/[^\w/]/g, "\\$&") + (shapes[index] ?? "")).join("");
  const isFlat = texts.slice(1).every((text) => !text.includes("/"));
  return { prefix: texts[0] ?? "", isFlat, expression: new RegExp(String.raw`^${source}(?:-\d+)?$`) };
}
