import { existsSync, readdirSync, rmdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { accountOf, type Destination, openArchive } from "@gapless/archive";
import { messageOf } from "@gapless/core";
import { ask, expectSuccess } from "./ask.ts";
import { readConnection } from "./connection/file.ts";
import { installedProgram } from "./connectors.ts";
import { type Result, type Running, tellError, tellWarning } from "./each-file.ts";
import { claim, prepare } from "./sync/prepare.ts";
import { paint, printable } from "./terminal.ts";

const madeFolders: string[] = [];

/** Tries all that a sync needs. The two sides are tried apart, so that one run names the faults of both. */
export async function check(file: string, { label }: Running): Promise<Result> {
  const connection = await readConnection(file);
  const { destination, source } = connection;
  const store = await destination.open();
  const errors: string[] = [];
  const failed = (error: unknown): undefined => void errors.push(messageOf(error));

  const missing = destination.isInBucket ? undefined : firstMissingFolder(store.address(""));
  if (missing) removeAtExit(missing);
  const archive = await checkDestination(destination)
    .then(() => openArchive(store, connection))
    .catch(failed);

  const checkSource = async (): Promise<string[]> => {
    // A bucket that has just failed would only fail again.
    const prepared = await prepare(connection, archive && store);
    const { runner, selection } = prepared;
    if (archive) claim(archive, prepared);
    // The check then names any scope that files need.
    const settings = selection.withFiles.length > 0 && !runner.isForeign ? { use_file_transfer: true } : {};
    return runner.check(settings, archive && accountOf(archive.state));
  };
  const warnings = (await checkSource().catch(failed)) ?? [];

  for (const warning of warnings) tellWarning(warning, label);
  for (const error of errors) tellError(error, label);
  const [outcome, to] = [errors.length > 0 ? "failed" : "succeeded", store.address("")];
  const verdict = errors.length > 0 ? paint("red", "Not ready") : paint("green", "Ready");
  return {
    text: () => `${verdict} to sync ${printable(source.name)} to ${printable(to)}`,
    json: () => ({ outcome, to, warnings, errors }),
    exitCode: errors.length > 0 ? 1 : 0,
  };
}

export async function checkDestination({ connector, config }: Destination): Promise<void> {
  expectSuccess(await ask(installedProgram(connector), { command: "check", config }), `${connector} check`);
}

function firstMissingFolder(path: string): string | undefined {
  return existsSync(path) ? undefined : (firstMissingFolder(dirname(path)) ?? path);
}

/**
 * The destination proves that it can write with an object, which it deletes again. The folders for it would stay.
 * They go last, since the check of another file may be about to write in one.
 */
function removeAtExit(folder: string): void {
  if (madeFolders.length === 0) process.once("exit", () => madeFolders.forEach(removeEmptyFolders));
  madeFolders.push(folder);
}

function removeEmptyFolders(path: string): void {
  try {
    for (const name of readdirSync(path)) removeEmptyFolders(join(path, name));
    rmdirSync(path);
  } catch {
    // It holds something, so it is not ours to remove.
  }
}
