// Each command loads its own code when it is run, so that a search does not wait for that of a sync.
import { FORMAT_CHOICES, type ViewOptions } from "@gapless/archive";
import { Command, InvalidArgumentError, Option } from "commander";
import manifest from "../../../package.json" with { type: "json" };
import { failure, forEachFile, tellError } from "./each-file.ts";
import type { ForgetOptions } from "./erasing/forget.ts";
import { handleInterrupts } from "./interrupt.ts";
import type { SearchOptions } from "./reading/search.ts";
import type { SyncOptions } from "./sync/run.ts";
import { EXIT_CODES, leftUnread, type Summary, summaryText } from "./sync/summary.ts";
import { failIfOutputIsLost, printSql, write } from "./terminal.ts";

function positive(pattern: RegExp, kind: string): (typed: string) => number {
  return (typed) => {
    if (pattern.test(typed) && Number(typed) > 0) return Number(typed);
    throw new InvalidArgumentError(`Give ${kind} above 0.`);
  };
}

function port(typed: string): number {
  if (/^\d+$/.test(typed) && Number(typed) < 2 ** 16) return Number(typed);
  throw new InvalidArgumentError("Give a whole number from 0 to 65535.");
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
  .option("--keep <age>", "keep nothing older, such as 90d, 12w, 6mo or 2y")
  .option("--to <place>", "a folder, or gs://bucket/path")
  .addOption(new Option("--format <format>", "of the files, or iceberg for tables").choices(FORMAT_CHOICES))
  .option("--bigquery-safe", "write only what BigQuery loads")
  .addOption(new Option("--secrets <place>", "where secrets are kept").choices(["file", "env"]))
  .option("--no-check", "do not try the connection")
  .option("--no-browser", "when signing in, only print the address")
  .option("--force", "replace an existing file")
  .option("-y, --yes", "ask nothing; take the defaults")
  .action(async (source, options) => (await import("./init/init.ts")).init(source, options));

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
  .action(async (source, options) => (await import("./login/command.ts")).loginCommand(source, options));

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
  .action(async (files: string[], options: Json) =>
    forEachFile(files, options, (await import("./check.ts")).check),
  );

onFiles("sync", "copy what is new, then go on with the history")
  .option("--max-records <count>", "the batch size for each stream", positive(/^\d+$/, "a whole number"))
  .option("--max-minutes <minutes>", "stop cleanly after this long", positive(/^\d*\.?\d+$/, "a number"))
  .option("--reread", "forget what was synced, clear away damage, and append it all again")
  .option("--strict", "fail if anything is left unread, other than by those limits")
  .option(...JSON_FLAG)
  .action((files: string[], options: SyncOptions & Json & { strict?: boolean }) =>
    forEachFile(files, options, async (file, { label }) => {
      const { sync } = await import("./sync/sync.ts");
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
    new Option(
      "--max-age <age>",
      "with --check: the oldest that the last success may be, such as 26h",
    ).implies({ check: true }),
  )
  .option(...JSON_FLAG)
  .action(async (files: string[], options: Json & { check?: boolean; maxAge?: string }) => {
    const { checkStatus, parseAge } = await import("./status/problems.ts");
    const { readStatus, statusJson, statusText } = await import("./status/status.ts");
    const maxAgeMs = options.maxAge === undefined ? undefined : parseAge(options.maxAge);
    await forEachFile(files, { ...options, namesItsFile: options.check }, async (file) => {
      const status = await readStatus(file);
      if (options.check) return checkStatus(file, status, maxAgeMs);
      return {
        text: () => statusText(status, process.stdout.columns || 80),
        json: () => statusJson(status),
        exitCode: 0,
      };
    });
  });

onFiles("verify", "compare the stored files with the archive's record of them")
  .option("--deep", "read each file, and compare its checksum")
  .option(...JSON_FLAG)
  .action(async (files: string[], options: Json & { deep?: boolean }) => {
    const { verify } = await import("./verify.ts");
    await forEachFile(files, options, (file, running) => verify(file, options.deep ?? false, running));
  });

onFiles("compact", "merge small parts, drop exact repeats, and erase what is older than keep")
  .option("--dry-run", "only count what keep would erase")
  .option("-y, --yes", "do not ask before erasing")
  .option(...JSON_FLAG)
  // It runs in this process, where several at once would only add up their memory.
  .action(async (files: string[], options: Json & { dryRun?: boolean; yes?: boolean }) => {
    const { compact } = await import("./compact.ts");
    await forEachFile(files, { ...options, atOnce: 1 }, (file, running) => compact(file, running, options));
  });

onFiles("forget", "erase a person for good, and leave them out of later syncs")
  .requiredOption(
    "--person <address or id>",
    "whom to erase; repeat it for their other addresses and ids",
    (next, all: string[] = []) => [...all, next],
  )
  .option("--mentions", "also erase what others wrote to or about them")
  .option("--dry-run", "only count what would be erased")
  .option("-y, --yes", "do not ask")
  .option(...JSON_FLAG)
  .action(async (files: string[], options: ForgetOptions) =>
    (await import("./erasing/forget.ts")).forget(files, options),
  );

onFiles("views", "print SQL that makes a typed view of each stream")
  .addOption(
    new Option("--dialect <name>", "the SQL engine").choices(["duckdb", "bigquery"]).default("duckdb"),
  )
  .option("--dataset <name>", "DuckDB's schema, or BigQuery's dataset or project.dataset")
  .action(async (files: string[], options: ViewOptions) =>
    printSql(await (await import("./views.ts")).viewsSql(files, options)),
  );

program
  .command("query")
  .description("run SQL over the archives' views")
  .usage('[options] <file...> "<sql>"')
  .argument("<file...>", "one or more connection files, and last the SQL")
  .addOption(
    new Option("--format <name>", "json is one object a line")
      .choices(["table", "csv", "json"])
      .default("table"),
  )
  .option("--escape-formulas", "in CSV, put an apostrophe before text that a spreadsheet would run")
  // SQL may start with a comment.
  .allowUnknownOption()
  .action(async (given: string[], options) =>
    (await import("./reading/query.ts")).query(given.slice(0, -1), given.at(-1) ?? "", options),
  );

program
  .command("search")
  .description("find messages, mail, events and pages, newest first")
  .argument("<text>", 'words, "phrases", from:name, in:name, after:2024-03-31, before:2025, has:file')
  .argument("<file...>", "one or more connection files")
  .option(
    "--limit <count>",
    "the most hits to print (default: 20, and all with --json)",
    positive(/^\d+$/, "a whole number"),
  )
  .option("--deleted", "find what has since been deleted too")
  .option("--json", "print each hit as a line of JSON")
  // A search may start with a hyphen.
  .allowUnknownOption()
  .action(async (text: string, files: string[], options: SearchOptions) =>
    (await import("./reading/search.ts")).search(text, files, options),
  );

onFiles("browse", "serve the archives to a browser on this machine")
  .option("--port <number>", "the port to listen on; 0 takes a free one", port, 0)
  .action(async (files: string[], options) => (await import("./reading/browse.ts")).browse(files, options));

program
  .command("new-source")
  .description("make a project for a source of your own, with a stand-in and tests")
  .argument("<name>", "such as acme-crm; the project's folder gets that name")
  .action(async (name: string) => (await import("./new-source/project.ts")).newProject(name));

program
  .command("demo")
  .description("sync a generated Slack workspace and mailbox; needs no account")
  .argument("[folder]", "where to put the archives", "demo-archive")
  .action(async (folder: string) => (await import("./demo.ts")).demo(folder));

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
