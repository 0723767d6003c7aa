// Questions to a person. Each names the flag that answers it where there is no terminal.
import * as clack from "@clack/prompts";
import { ConfigError } from "@gapless/core";
import { paint, wrap } from "./terminal.ts";

export interface Choice {
  value: string;
  label?: string;
  hint?: string | undefined;
}

export class Prompts {
  readonly isInteractive: boolean;

  constructor(acceptsDefaults = false) {
    this.isInteractive = !acceptsDefaults && process.stdin.isTTY === true && process.stdout.isTTY === true;
  }

  async text(message: string, flag: string, fallback?: string): Promise<string> {
    if (!this.isInteractive) return fallback ?? missing(message, flag);
    const validate = fallback === undefined ? required : undefined;
    return (
      await answer(
        clack.text({ message: guided(message), placeholder: fallback, defaultValue: fallback, validate }),
      )
    ).trim();
  }

  async secret(message: string, flag: string): Promise<string> {
    if (!this.isInteractive) return missing(message, flag);
    return answer(clack.password({ message: guided(message), validate: required }));
  }

  async select(message: string, flag: string, options: Choice[], fallback?: string): Promise<string> {
    if (!this.isInteractive) return fallback ?? missing(message, flag);
    return answer(clack.select({ message, options, initialValue: fallback }));
  }

  async several(message: string, options: Choice[], initialValues: string[]): Promise<string[]> {
    if (!this.isInteractive || options.length === 0) return initialValues;
    return answer(clack.multiselect({ message, options, initialValues, required: initialValues.length > 0 }));
  }

  async confirm(message: string, fallback: boolean): Promise<boolean> {
    return this.isInteractive ? answer(clack.confirm({ message, initialValue: fallback })) : fallback;
  }

  say(text: string): void {
    if (this.isInteractive) clack.log.message(wrap(text, 4));
    else process.stderr.write(`${text}\n`);
  }

  warn(text: string): void {
    if (this.isInteractive) clack.log.warn(wrap(text, 4));
    else process.stderr.write(`warning: ${text}\n`);
  }
}

/** Carries the prompt's bar down a message of several lines. */
function guided(message: string): string {
  return message.replaceAll("\n", `\n${paint("dim", clack.S_BAR)}  `);
}

function required(typed: string | undefined): string | undefined {
  return typed?.trim() ? undefined : "This is needed.";
}

function missing(message: string, flag: string): never {
  throw new ConfigError(
    `"${message.split("\n")[0]}" needs an answer. Give ${flag}, or run this in a terminal.`,
  );
}

async function answer<Value>(question: Promise<Value | symbol>): Promise<Exclude<Value, symbol>> {
  const value = await question;
  if (!clack.isCancel(value)) return value as Exclude<Value, symbol>;
  clack.cancel("Cancelled.");
  return process.exit(130);
}
