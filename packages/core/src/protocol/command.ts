import { format, parseArgs } from "node:util";
import { ConfigError, messageOf, Refusal, TransientError } from "../errors.ts";
import { Output } from "./output.ts";

/** Paths to the files given on the command line. */
export interface CommandFiles {
  config: string;
  catalog: string;
  state: string | undefined;
}

/** Resolves to false where the command has failed and has already said why. */
export type Command = (output: Output, files: CommandFiles) => Promise<boolean | undefined>;

const REQUIRED_FILES: Record<string, readonly ("config" | "catalog")[]> = {
  check: ["config"],
  discover: ["config"],
  read: ["config", "catalog"],
  write: ["config", "catalog"],
};

/** Runs the command named in `args` and returns its exit code. */
export async function dispatch(
  commands: Record<string, Command>,
  args: string[],
  output: Output,
): Promise<number> {
  try {
    const { command, files } = parseCommand(commands, args);
    return (await command(output, files)) === false ? 1 : 0;
  } catch (error) {
    output.error(error);
    return 1;
  } finally {
    await output.flush();
  }
}

/** Runs a connector as this process: it owns stdout and the exit code. */
export async function runProcess(commands: Record<string, Command>): Promise<never> {
  const output = new Output(process.stdout);
  // The reader is gone, so there is nobody left to tell.
  process.stdout.on("error", () => process.exit(1));
  // Some SDKs print past their logger, which would corrupt the protocol.
  for (const method of ["log", "info", "debug", "warn", "error"] as const) {
    console[method] = (...parts: unknown[]): void => output.log("DEBUG", format(...parts));
  }
  process.on("uncaughtException", (error) => {
    output.error(error);
    void output.flush().then(() => process.exit(1));
  });
  // Exiting outright, once stdout is flushed, keeps an SDK's timers from holding the process open.
  process.exit(await dispatch(commands, process.argv.slice(2), output));
}

/** The `check` command: a failure that the user can act on is a status, with exit code 0. */
export function checkCommand(check: (output: Output, files: CommandFiles) => Promise<void>): Command {
  return async (output, files) => {
    try {
      await check(output, files);
      output.message({ type: "CONNECTION_STATUS", connectionStatus: { status: "SUCCEEDED" } });
    } catch (error) {
      if (!(error instanceof ConfigError || error instanceof TransientError || error instanceof Refusal)) {
        throw error;
      }
      const message = output.secrets.mask(error.message);
      output.message({ type: "CONNECTION_STATUS", connectionStatus: { status: "FAILED", message } });
    }
    return true;
  };
}

function parseCommand(
  commands: Record<string, Command>,
  args: string[],
): { command: Command; files: CommandFiles } {
  const usage = Object.keys(commands)
    .map((name) => {
      const flags = (REQUIRED_FILES[name] ?? []).map((file) => `--${file} FILE`);
      return [name, ...flags, ...(name === "read" ? ["[--state FILE]"] : [])].join(" ");
    })
    .join(" | ");
  const refuse = (reason: string): never => {
    throw new ConfigError(`${reason}. Usage: ${usage}`);
  };
  const file = { type: "string" } as const;
  const options = { config: file, catalog: file, state: file, debug: { type: "boolean" } } as const;
  try {
    const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
    const name = positionals[0] ?? refuse("No command was given");
    const command = (Object.hasOwn(commands, name) && commands[name]) || refuse(`"${name}" is not a command`);
    if (positionals.length > 1) refuse(`"${positionals[1]}" needs a flag before it`);
    for (const flag of REQUIRED_FILES[name] ?? []) if (!values[flag]) refuse(`${name} needs --${flag}`);
    return {
      command,
      files: { config: values.config ?? "", catalog: values.catalog ?? "", state: values.state },
    };
  } catch (error) {
    if (error instanceof ConfigError) throw error;
    return refuse(messageOf(error).split(". ")[0] ?? "");
  }
}
