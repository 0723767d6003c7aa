// Asks a program for its spec. One that gives none is refused, with the reason and the fix.
import { accessSync, closeSync, constants, openSync, readSync, statSync } from "node:fs";
import { ConfigError, codeOf, messageOf, timeoutMs } from "@gapless/core";
import { type Answer, ask, expectSuccess } from "../ask.ts";
import { isRunByNode, type Program } from "../connectors.ts";
import type { Message } from "../messages.ts";
import { duration } from "../terminal.ts";
import type { Source } from "./source.ts";

export type Spec = NonNullable<Message["spec"]>;

const GIVE_PATH = "Give the path of a program that speaks the Airbyte protocol.";
/** How a shell, and `env`, end when they cannot start a program. */
const NOT_STARTED_CODES: unknown[] = [126, 127];
/** A timeout that suits a request can be too short for an interpreter to start. */
const SHORTEST_LIMIT_MS = 10_000;
const LONGEST_QUOTE = 100;

export async function specOf({ program, isBuiltIn }: Source, mask: (text: string) => string): Promise<Spec> {
  const refuse = (fault: string): never => {
    throw new ConfigError(`The source ${program.label} ${fault}`);
  };
  const unfit = whyUnfit(program);
  if (unfit) refuse(unfit);
  const limitMs = Math.max(timeoutMs(0), SHORTEST_LIMIT_MS);
  const answer = await ask(program, { command: "spec", limitMs: isBuiltIn ? undefined : limitMs }).catch(
    (error: unknown) => refuse(`cannot be run: ${messageOf(error)}. ${GIVE_PATH}`),
  );
  const spec = answer.messages.find((message) => message.spec)?.spec;
  if (spec && answer.code === 0) return spec;
  return refuse(whyNotStarted(program, answer) ?? whyNoSpec(answer, limitMs, mask));
}

function whyUnfit(program: Program): string | undefined {
  const { path } = program;
  try {
    if (statSync(path).isDirectory())
      return "is a folder. Give the path of the program in it, such as dist/main.js or bin/source-name.";
  } catch (error) {
    return codeOf(error) === "EACCES"
      ? "is in a folder that this user may not open. Check its permissions."
      : "does not exist. Correct the path, or build or install the program first.";
  }
  try {
    accessSync(path, isRunByNode(program) ? constants.R_OK : constants.X_OK);
    return undefined;
  } catch {
    return isRunByNode(program)
      ? "may not be read by this user. Check its permissions."
      : 'is not executable. Run "chmod +x" on it; a script must also start with a #! line.';
  }
}

function whyNotStarted(program: Program, { startError, code, stderr }: Answer): string | undefined {
  const line = isRunByNode(program) ? undefined : interpreterLine(program.path);
  const wanted = line?.trim().split(/\s+/).at(-1) ?? "";
  const isMissing = startError || (NOT_STARTED_CODES.includes(code) && /^\S*env: /.test(stderr));
  if (!isMissing) return undefined;
  if (line === undefined) return `cannot be run: ${messageOf(startError ?? stderr)}. ${GIVE_PATH}`;
  return line.endsWith("\r")
    ? "cannot be run, because its #! line ends as lines do on Windows. Save it with LF line endings."
    : `cannot be run, because its interpreter ${wanted} is missing. Install that, or correct the #! line. A Python environment that was moved must be made again.`;
}

function interpreterLine(path: string): string | undefined {
  const start = Buffer.alloc(512);
  try {
    const file = openSync(path, "r");
    const length = readSync(file, start);
    closeSync(file);
    return /^#!([^\n]*)/.exec(start.toString("utf8", 0, length))?.[1];
  } catch {
    return undefined;
  }
}

function whyNoSpec(answer: Answer, limitMs: number, mask: (text: string) => string): string {
  if (answer.cutOff === "too slow")
    return `did not finish "spec" within ${duration(limitMs)}, and was stopped. ${GIVE_PATH} If it is only slow to start, raise GAPLESS_TIMEOUT_SECONDS.`;
  try {
    expectSuccess(answer, "it", mask);
  } catch (error) {
    return `gave no answer to "spec": ${messageOf(error).replace(/\.?$/, ".")} Run it with the argument spec to see why, or give the path of another program.`;
  }
  const printed = answer.stray
    ? `"${mask(answer.stray).slice(0, LONGEST_QUOTE)}" and no SPEC message`
    : answer.messages.length > 0
      ? "no SPEC message with a connectionSpecification"
      : "nothing";
  return `does not speak the Airbyte protocol: asked for its spec, it printed ${printed}. Give the path of a source's own program.`;
}
