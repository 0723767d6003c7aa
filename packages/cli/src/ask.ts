// Runs a connector's commands that get no input, such as spec, check and discover.
import { createInterface } from "node:readline";
import { ConfigError, type JsonObject, SystemError } from "@gapless/core";
import { type Ending, type Program, startConnector } from "./connectors.ts";
import { errorIn, type Message, parseMessage } from "./messages.ts";

const LARGEST_ANSWER_MB = 64;
const LONGEST_EXCERPT = 500;

export interface Question {
  command: string;
  config?: JsonObject;
  catalog?: JsonObject;
  environment?: Record<string, string>;
  /** It is ended after this long. */
  limitMs?: number | undefined;
  /** Hears each message as it comes. */
  onMessage?(message: Message): void;
}

export interface Answer extends Ending {
  messages: Message[];
  /** The first line on stdout that is not a message. */
  stray: string | undefined;
  /** Why it was ended. */
  cutOff: "too slow" | "too long" | undefined;
}

export async function ask(program: Program, question: Question): Promise<Answer> {
  const { command, config, catalog, environment, limitMs, onMessage } = question;
  const connector = startConnector(program, command, { config, catalog }, environment);
  connector.stdin.end();
  const heard: Omit<Answer, keyof Ending> = { messages: [], stray: undefined, cutOff: undefined };
  const cutOff = (reason: Answer["cutOff"]): void => {
    heard.cutOff ??= reason;
    connector.kill("SIGKILL");
    connector.stdout.destroy();
  };
  const timer = limitMs === undefined ? undefined : setTimeout(cutOff, limitMs, "too slow");
  let bytes = 0;
  connector.stdout.on("data", (chunk: Buffer) => {
    bytes += chunk.length;
    if (bytes > LARGEST_ANSWER_MB * 2 ** 20) cutOff("too long");
  });
  createInterface({ input: connector.stdout }).on("line", (line) => {
    const message = parseMessage(line);
    if (!message) heard.stray ||= line.trim();
    else {
      heard.messages.push(message);
      onMessage?.(message);
    }
  });
  const ending = await connector.ended;
  clearTimeout(timer);
  return { ...ending, ...heard };
}

/** Throws the connector's own error if there is one, or else says how it failed. */
export function expectSuccess(answer: Answer, subject: string, mask = (text: string): string => text): void {
  const { messages, cutOff, code, how } = answer;
  if (cutOff === "too long")
    throw new SystemError(`${subject} printed over ${LARGEST_ANSWER_MB} MB, and was stopped.`);
  if (cutOff)
    throw new SystemError(
      `${subject} did not end in time. If it needs longer, raise GAPLESS_SILENCE_SECONDS.`,
    );
  const failure = messages.flatMap(({ trace, connectionStatus }) =>
    connectionStatus?.status === "FAILED"
      ? (connectionStatus.message ?? "The check failed.")
      : (errorIn(trace) ?? []),
  )[0];
  if (failure) throw new ConfigError(mask(failure));
  if (code === 0) return;
  const logged = messages.findLast(({ log }) => log?.level === "ERROR" || log?.level === "FATAL");
  const words = lastWords(mask(logged?.log?.message ?? (answer.stderr || answer.stray || "")));
  throw new SystemError(`${subject} failed with ${how}${words ? `: ${words}` : "."}`);
}

/** The end of a program's error output, on one line. Node prints its frames below the error, so they go. */
export function lastWords(text: string): string {
  const lines = text.split("\n").filter((line) => !/^(\s+at |Node\.js v)/.test(line));
  return lines.join(" ").replace(/\s+/g, " ").trim().slice(-LONGEST_EXCERPT);
}
