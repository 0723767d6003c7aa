// `gapless forget`: finds a person in some archives, shows what is theirs, asks, and erases it.
import { resolve } from "node:path";
import type { ErasurePlan, Lease } from "@gapless/archive";
import { ConfigError } from "@gapless/core";
import { failure, forEachFile, type Result, type Running, tellError, tellWarning } from "../each-file.ts";
import { Prompts } from "../prompts.ts";
import { paint, print, printable } from "../terminal.ts";
import { countLines } from "./counts.ts";
import { carryOut, finishErasure, noteErasure } from "./erase.ts";
import { openTargets, type Planned, planAll } from "./targets.ts";
import { tidied } from "./who.ts";

export interface ForgetOptions {
  person: string[];
  mentions?: boolean;
  dryRun?: boolean;
  yes?: boolean;
  json?: boolean;
}

export async function forget(given: string[], options: ForgetOptions): Promise<void> {
  const leases: Lease[] = [];
  try {
    await forgetHolding(leases, given, options);
  } catch (error) {
    // It concerns all of the files, and is said once.
    const result = failure(error);
    await forEachFile(given, { json: options.json, namesItsFile: true }, async () => result);
  } finally {
    await Promise.all(leases.map((lease) => lease.release()));
  }
}

async function forgetHolding(leases: Lease[], given: string[], options: ForgetOptions): Promise<void> {
  const typed = [...new Set(options.person.map(tidied))];
  const prompts = new Prompts(options.json);
  const mayWrite = !options.dryRun && (options.yes === true || prompts.isInteractive);
  const targets = await openTargets(given, mayWrite ? leases : undefined);
  const planned = await planAll([...new Set(targets.values())], typed, options.mentions ?? false);
  if (mayWrite && !options.yes && !(await confirm(prompts, planned, options)))
    throw new ConfigError("Nothing is erased.");
  // All are noted first. After a kill, the profile that led to the other archives may be gone.
  for (const each of planned)
    if (each.lease && !each.isUntouched)
      each.noted = await noteErasure(each.archive, each.lease, { people: true });

  const results = new Map<Planned, Promise<Result>>();
  await forEachFile(given, { json: options.json, atOnce: 1 }, (file, running) => {
    const own = planned.find(({ archive }) => archive === targets.get(resolve(file))?.archive);
    if (!own) throw new Error(`${file} has no plan`);
    const result = results.get(own) ?? eraseIn(own, options, running);
    results.set(own, result);
    return result;
  });
  if (mayWrite || options.dryRun) return;
  tellError("Nothing is erased. Without a terminal in which to ask, this needs --yes.", "");
  process.exitCode = 1;
}

async function confirm(
  prompts: Prompts,
  planned: readonly Planned[],
  options: ForgetOptions,
): Promise<boolean> {
  for (const { plan } of planned) {
    print(countsText("Would erase", plan, options));
    for (const obstacle of [...plan.obstacles, ...plan.warnings]) tellWarning(obstacle, "");
  }
  return prompts.confirm("Erase this for good, and leave the person out of later syncs?", false);
}

async function eraseIn(planned: Planned, options: ForgetOptions, { label }: Running): Promise<Result> {
  const { connection, archive, lease, plan, noted } = planned;
  const errors = [...plan.obstacles];
  if (lease && noted) await carryOut(connection, plan, lease, noted);
  if (lease) errors.push(...(await finishErasure(connection, archive, lease)));
  const { warnings } = plan;
  for (const warning of warnings) tellWarning(warning, label);
  for (const error of errors) tellError(error, label);
  const done = errors.length > 0 ? paint("red", "Erased in part") : paint("green", "Erased");
  const isRefused = !lease && !options.dryRun;
  return {
    text: () => countsText(lease ? done : "Would erase", plan, options),
    json: () => ({
      outcome: errors.length > 0 || isRefused ? "failed" : "succeeded",
      to: archive.store.address(""),
      dry_run: !lease,
      streams: plan.streams,
      warnings,
      errors,
    }),
    exitCode: errors.length > 0 ? 1 : 0,
  };
}

function countsText(verdict: string, plan: ErasurePlan, { mentions: mentionsGo }: ForgetOptions): string {
  const to = printable(plan.archive.store.address(""));
  if (plan.streams.length === 0)
    return `Found nothing of theirs in ${to}. If it knows them only by an id, give that to --person too.`;
  const hasMentions = !mentionsGo && plan.streams.some(({ mentions }) => mentions > 0);
  return [
    `${verdict} in ${to}:`,
    ...countLines(plan, mentionsGo),
    ...(hasMentions
      ? ["A mention is what someone else wrote to or about them. --mentions erases those too."]
      : []),
  ].join("\n");
}
