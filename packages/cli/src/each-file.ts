// Runs a command on one connection file or several. One failure stops no other.
import { resolve } from "node:path";
import { describeFailure } from "@gapless/core";
import pLimit from "p-limit";
import { paint, print, printable, printJson, tell, wrap } from "./terminal.ts";

export interface Result {
  text(): string;
  json(): object;
  exitCode: number;
}

export interface Running {
  /** Starts each line on stderr. It is empty where there is one file. */
  label: string;
}

interface Manner {
  json?: boolean | undefined;
  /** Each line of a result does, so that results need no headings. */
  namesItsFile?: boolean | undefined;
  atOnce?: number;
}

/** Each takes a source and a destination, of some 100 MB each. */
const FILES_AT_ONCE = 8;

export async function forEachFile(
  given: readonly string[],
  { json, namesItsFile, atOnce = FILES_AT_ONCE }: Manner,
  run: (file: string, running: Running) => Promise<Result>,
): Promise<void> {
  // Two wildcards can name one file, and the second run would only be refused.
  const files = [...new Map(given.map((file) => [resolve(file), file])).values()];
  const isAlone = given.length === 1;
  const slot = pLimit(atOnce);
  const results = files.map((file) => {
    const label = isAlone ? "" : `${printable(file)}: `;
    return slot(() => run(file, { label }).catch((error: unknown) => failure(error, label)));
  });
  const codes: number[] = [];
  for (const [index, pending] of results.entries()) {
    const [file = "", result] = [files[index], await pending];
    const text = json ? "" : result.text();
    if (json) printJson(isAlone ? result.json() : { file, ...result.json() }, { isOneLine: !isAlone });
    else if (!isAlone && !namesItsFile)
      print(`${index > 0 ? "\n" : ""}${paint("bold", printable(file))}\n${text}`);
    else if (!("hasThrown" in result) && text) print(text);
    codes.push(result.exitCode);
  }
  process.exitCode = codes.includes(1) ? 1 : Math.max(...codes);
}

/** Says the error at once, and gives what stands in the place of a result. */
export function failure(error: unknown, label = ""): Result & { hasThrown: true } {
  const { message, stack_trace } = describeFailure(error);
  tellError(message, label);
  if (stack_trace) tell(stack_trace);
  return {
    text: () => `${paint("red", "Failed.")} ${printable(message)}`,
    json: () => ({ outcome: "failed", streams: [], warnings: [], errors: [message] }),
    exitCode: 1,
    hasThrown: true,
  };
}

export function tellError(message: string, label: string): void {
  tell(wrap(`${label}${paint("red", "error:", process.stderr)} ${printable(message)}`));
}

export function tellWarning(message: string, label: string): void {
  tell(wrap(`${label}${paint("yellow", "warning:", process.stderr)} ${printable(message)}`));
}
