import { FORMAT_CHOICES, type ViewOptions } from "@gapless/archive";
import { Command, InvalidArgumentError, Option } from "commander";
import manifest from "../../../package.json" with { type: "json" };
import { check } from "./check.ts";
import { compact } from "./compact.ts";
import { SecretsFile } from "./connection/secrets.ts";
import { demo } from "./demo.ts";
import { failure, forEachFile, tellError } from "./each-file.ts";
import { init } from "./init/init.ts";
import { handleInterrupts } from "./interrupt.ts";
import { type LoginOptions, login } from "./login/login.ts";
import { newProject } from "./new-source/project.ts";
import { Prompts } from "./prompts.ts";
import { findSource } from "./source/source.ts";
import { checkStatus, parseAge } from "./status/problems.ts";
import { readStatus, statusJson, statusText } from "./status/status.ts";
import type { SyncOptions } from "./sync/run.ts";
import { EXIT_CODES, leftUnread, type Summary, summaryText } from "./sync/summary.ts";
import { sync } from "./sync/sync.ts";
import { failIfOutputIsLost, print, printSql, tell, write } from "./terminal.ts";
import { verify } from "./verify.ts";
import { viewsSql } from "./views.ts";

function positive(pattern: RegExp, kind: string): (typed: string) => number {
  return (typed) => {
    if (pattern.test(typed) && Number(typed) > 0) return Number(typed);
    throw new InvalidArgumentError(`Give ${kind} above 0.`);
  };
}

const program = new Command("gapless")
  .description("Copies your history into your own bucket or folder, newest first.")
  .version(manifest.version)
  .configureOutput({ writeOut: write })
  .showHelpAfterError("Add --help to see what this command takes.");

program
  .command("init")
  .description("set up a connection, and write its file")
  .argument("[source]", "such as slack, or the path of any Airbyte source")
  .option("--file <path>", "the connection file to write (default: <source>.yaml)")
  .option(
    "--set <field=value>",
    "a config field; repeat for more",
    (next, all: string[]) => [...all, next],
    [],
  )
  .option("--streams <names>", "comma-separated (default: the suggested ones)")
  .option("--files", "store the contents of files too")
  .option("--track-changes", "deliver deletions, reactions, pins and polls too")
  .option("--to <place>", "a folder, or gs://bucket/path")
  .addOption(new Option("--format <format>", "of the files, or iceberg for tables").choices(FORMAT_CHOICES))
  .option("--bigquery-safe", "write only what BigQuery loads")
  .addOption(new Option("--secrets <place>", "where secrets are kept").choices(["file", "env"]))
  .option("--no-check", "do not try the connection")
  .option("--no-browser", "when signing in, only print the address")
  .option("--force", "replace an existing file")
  .option("-y, --yes", "ask nothing; take the defaults")
  .action(init);

program
  .command("login")
  .description("sign in, and keep the token for a connection")
  .argument("<source>", "such as gmail")
  .option("--file <path>", "the connection file that it is for (default: <source>.yaml)")
  .option("--client-file <path>", "Google: the OAuth client's downloaded JSON")
  .option("--client-id <id>", "Google: the OAuth client's ID")
  .option("--client-secret <secret>", "Google: its secret")
  .option("--no-browser", "Google: only print the address")
  .option("--api-id <id>", "Telegram: from my.telegram.org")
  .option("--api-hash <hash>", "Telegram: likewise")
  .option("--phone <number>", "Telegram: with its country code")
  .option("--qr", "Telegram: scan a QR code with an app, instead of typing a code")
  .option("--proxy <link>", "Telegram: a socks5:// address, or an MTProxy's link")
  .option("--print", "print the secrets as shell exports, and save nothing")
  .action(async (typed: string, options: LoginOptions & { file?: string; print?: boolean }) => {
    const source = findSource(typed);
    const file = options.file ?? `${source}.yaml`;
    const secrets = await SecretsFile.beside(file);
    const variables = await login(source, file, secrets, new Prompts(), options);
    if (options.print) {
      for (const [name, value] of Object.entries(variables))
        print(`export ${name}='${value.replaceAll("'", "'\\''")}'`);
      return;
    }
    secrets.saveVariables(variables);
    tell(`Signed in. Saved ${Object.keys(variables).join(", ")} in ${secrets.path}.`);
    tell(`"gapless init ${source}" uses them; a connection file can as \${NAME}.`);
  });

/** A command that takes one connection file or several. */
function onFiles(name: string, description: string): Command {
  return program.command(name).description(description).argument("<file...>", "one or more connection files");
}

interface Json {
  json?: boolean;
}
const JSON_FLAG = ["--json", "print the result as JSON; for several files, a line each"] as const;

onFiles("check", "try the source's credentials and the destination, and store nothing")
  .option(...JSON_FLAG)
  .action((files: string[], options: Json) => forEachFile(files, options, check));

onFiles("sync", "copy what is new, then go on with the history")
  .option("--max-records <count>", "the batch size for each stream", positive(/^\d+$/, "a whole number"))
  .option("--max-minutes <minutes>", "stop cleanly after this long", positive(/^\d*\.?\d+$/, "a number"))
  .option("--reread", "forget what was synced, clear away damage, and append it all again")
  .option("--strict", "fail if anything is left unread, other than by those limits")
  .option(...JSON_FLAG)
  .action((files: string[], options: SyncOptions & Json & { strict?: boolean }) =>
    forEachFile(files, options, async (file, { label }) => {
      const ended = await sync(file, { ...options, label });
      const errors = options.strict && ended.outcome === "succeeded" ? leftUnread(ended) : [];
      for (const error of errors) tellError(error, label);
      const summary: Summary = errors.length > 0 ? { ...ended, outcome: "failed", errors } : ended;
      return { text: () => summaryText(summary), json: () => summary, exitCode: EXIT_CODES[summary.outcome] };
    }),
  );

onFiles("status", "show what is synced, and where the gaps are")
  .option("--check", "print only why someone is needed, and fail if so")
  .addOption(
    new Option("--max-age <age>", "with --check: the oldest that the last success may be, such as 26h")
      .argParser(parseAge)
      .implies({ check: true }),
  )
  .option(...JSON_FLAG)
  .action((files: string[], options: Json & { check?: boolean; maxAge?: number }) =>
    forEachFile(files, { ...options, namesItsFile: options.check }, async (file) => {
      const status = await readStatus(file);
      if (options.check) return checkStatus(file, status, options.maxAge);
      return {
        text: () => statusText(status, process.stdout.columns || 80),
        json: () => statusJson(status),
        exitCode: 0,
      };
    }),
  );

onFiles("verify", "compare the stored files with the archive's record of them")
  .option("--deep", "read each file, and compare its checksum")
  .option(...JSON_FLAG)
  .action((files: string[], options: Json & { deep?: boolean }) =>
    forEachFile(files, options, (file, running) => verify(file, options.deep ?? false, running)),
  );

onFiles("compact", "merge small parts, and drop exact repeats")
  .option(...JSON_FLAG)
  // It runs in this process, where several at once would only add up their memory.
  .action((files: string[], options: Json) => forEachFile(files, { ...options, atOnce: 1 }, compact));

onFiles("views", "print SQL that makes a typed view of each stream")
  .addOption(
    new Option("--dialect <name>", "the SQL engine").choices(["duckdb", "bigquery"]).default("duckdb"),
  )
  .option("--dataset <name>", "DuckDB's schema, or BigQuery's dataset or project.dataset")
  .action(async (files: string[], options: ViewOptions) => printSql(await viewsSql(files, options)));

program
  .command("new-source")
  .description("make a project for a source of your own, with a stand-in and tests")
  .argument("<name>", "such as acme-crm; the project's folder gets that name")
  .action(newProject);

program
  .command("demo")
  .description("sync a generated Slack workspace; needs no account")
  .argument("[folder]", "where to put the archive", "demo-archive")
  .action(demo);

handleInterrupts();
failIfOutputIsLost();

try {
  await program.parseAsync();
} catch (error) {
  failure(error);
  process.exitCode = 1;
}
// Prompts and SDKs may hold the process open.
process.stdout.write("", () => process.stderr.write("", () => process.exit()));
