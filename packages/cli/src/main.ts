import { FORMAT_CHOICES, type ViewOptions } from "@gapless/archive";
import { describeFailure } from "@gapless/core";
import { Command, InvalidArgumentError, Option } from "commander";
import manifest from "../../../package.json" with { type: "json" };
import { SecretsFile } from "./connection/secrets.ts";
import { demo } from "./demo.ts";
import { init } from "./init/init.ts";
import { LOGINS, type LoginOptions, login } from "./login/login.ts";
import { newProject } from "./new-source/project.ts";
import { Prompts } from "./prompts.ts";
import { findSource } from "./source/source.ts";
import { readStatus, statusJson, statusText } from "./status/status.ts";
import { EXIT_CODES, summaryText } from "./sync/summary.ts";
import { type SyncOptions, sync } from "./sync/sync.ts";
import {
  failIfOutputIsLost,
  paint,
  print,
  printable,
  printJson,
  printSql,
  tell,
  wrap,
  write,
} from "./terminal.ts";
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
  .argument("<source>", [...LOGINS.keys()].join(", "))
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

program
  .command("sync")
  .description("copy what is new, then go on with the history")
  .argument("<file>", "a connection file")
  .option("--max-records <count>", "the batch size for each stream", positive(/^\d+$/, "a whole number"))
  .option("--max-minutes <minutes>", "stop cleanly after this long", positive(/^\d*\.?\d+$/, "a number"))
  .option("--reread", "forget what was synced, and append it all again")
  .option("--json", "print the summary as JSON")
  .action(async (file: string, options: SyncOptions & { json?: boolean }) => {
    const summary = await sync(file, options);
    if (options.json) printJson(summary);
    else print(summaryText(summary));
    process.exitCode = EXIT_CODES[summary.outcome];
  });

program
  .command("status")
  .description("show what is synced, and where the gaps are")
  .argument("<file>", "a connection file")
  .option("--json", "print it as JSON")
  .action(async (file: string, options: { json?: boolean }) => {
    const status = await readStatus(file);
    if (options.json) printJson(statusJson(status));
    else print(statusText(status, process.stdout.columns || 80));
  });

program
  .command("views")
  .description("print SQL that makes a typed view of each stream")
  .argument("<file>", "a connection file")
  .addOption(
    new Option("--dialect <name>", "the SQL engine").choices(["duckdb", "bigquery"]).default("duckdb"),
  )
  .option("--dataset <name>", "BigQuery: dataset or project.dataset (default: the source's name)")
  .action(async (file: string, options: ViewOptions) => printSql(await viewsSql([file], options)));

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

// Leaving through `exit` ends the connectors and removes their config files.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit(130));
failIfOutputIsLost();

try {
  await program.parseAsync();
} catch (error) {
  const { message, stack_trace } = describeFailure(error);
  tell(
    `${wrap(`${paint("red", "error:", process.stderr)} ${printable(message)}`)}${stack_trace ? `\n${stack_trace}` : ""}`,
  );
  if (process.argv.includes("--json"))
    printJson({ outcome: "failed", streams: [], warnings: [], errors: [message] });
  process.exitCode = 1;
}
// Prompts and SDKs may hold the process open.
process.stdout.write("", () => process.stderr.write("", () => process.exit()));
