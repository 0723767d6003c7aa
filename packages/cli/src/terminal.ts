import { fstatSync, writeFileSync } from "node:fs";
import { styleText } from "node:util";
import { codeOf, messageOf, printable } from "@gapless/core";

export { printable };

type Style = "bold" | "dim" | "green" | "yellow" | "red" | "cyan";

/** Colours text for a terminal, unless NO_COLOR is set. */
export function paint(style: Style, text: string, stream: NodeJS.WriteStream = process.stdout): string {
  return process.env.NO_COLOR ? text : styleText(style, text, { stream });
}

/** In columns of a terminal. */
export function widthOf(text: string): number {
  if (!/[^ -~]/.test(text)) return text.length;
  // The library takes longer to load than many a command to run, and the bundle loads it only once it is required.
  const library: typeof import("string-width") = require("string-width");
  return library.default(text);
}

/** Cuts text to at most `width` columns. */
export function clip(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  let kept = "";
  for (const { segment } of new Intl.Segmenter().segment(text)) {
    if (widthOf(kept + segment) >= width) break;
    kept += segment;
  }
  return `${kept}…`;
}

/** Cuts or pads text to exactly `width` columns. */
export function fit(text: string, width: number): string {
  const clipped = clip(text, width);
  return clipped + " ".repeat(Math.max(0, width - widthOf(clipped)));
}

/** Breaks text between words to fit the terminal, less `margin` columns. Without a terminal, lines stay whole. */
export function wrap(text: string, margin = 0): string {
  if (!process.stderr.isTTY) return text;
  const lines = [""];
  for (const word of text.split(" ")) {
    const line = lines.at(-1);
    if (line && widthOf(`${line} ${word}`) > (process.stderr.columns || 80) - margin) lines.push(word);
    else lines[lines.length - 1] = line ? `${line} ${word}` : word;
  }
  return lines.join("\n");
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

export function duration(ms: number): string {
  const seconds = Math.max(0, Math.round(ms / 1000));
  if (seconds < 120) return ms < 10_000 ? `${(Math.max(0, ms) / 1000).toFixed(1)} s` : `${seconds} s`;
  return seconds < 7200 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

type StandardStream = typeof process.stdout | typeof process.stderr;

let lostOutput: string | undefined;

/** Output that could not be written cuts no sync short, but makes the command fail when it ends. */
export function failIfOutputIsLost(): void {
  for (const stream of [process.stdout, process.stderr])
    stream.on("error", (error) => noteLoss(stream, error));
  process.on("exit", () => {
    if (!lostOutput) return;
    tell(`error: ${lostOutput}`);
    process.exitCode ||= 1;
  });
}

function noteLoss(stream: StandardStream, error: unknown): void {
  const code = codeOf(error);
  // Nobody is left to read a closed pipe, as after `| head`, or a closed terminal.
  if (code === "EPIPE" || code === "ECONNRESET" || (code === "EIO" && stream.isTTY)) return;
  lostOutput ??= `The output could not be written (${messageOf(error)}). Make room for it, or send it elsewhere.`;
}

export function write(text: string, stream: StandardStream = process.stdout): void {
  try {
    // Node's own stream overlooks a write that a full disk cuts short, and reports other failures too late for an exit.
    const target = fstatSync(stream.fd);
    if (target.isFile() || (target.isCharacterDevice() && !stream.isTTY)) writeFileSync(stream.fd, text);
    else stream.write(text);
  } catch (error) {
    noteLoss(stream, error);
  }
}

export function print(text: string): void {
  write(`${text}\n`);
}

/** JSON leaves some of the characters that drive a terminal as they are. Escaped, they mean the same. */
export function harmlessJson(json: string): string {
  return json.replace(/[^\n -~]+/gu, (text) => printable(text).replaceAll("\\x", "\\u00"));
}

export function printJson(value: object, { isOneLine = false } = {}): void {
  print(harmlessJson(JSON.stringify(value, null, isOneLine ? 0 : 2)));
}

/** A field's name must reach an engine exactly, whatever it holds, but not a terminal. */
export function printSql(sql: string): void {
  print(process.stdout.isTTY ? sql.split("\n").map(printable).join("\n") : sql);
}

export function tell(text: string): void {
  write(`${text}\n`, process.stderr);
}
