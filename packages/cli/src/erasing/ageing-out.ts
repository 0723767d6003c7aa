// The part of `gapless compact` that erases what is older than the connection's `keep`.
import {
  type Archive,
  type ErasurePlan,
  type Lease,
  lastServiceTime,
  markAged,
  planErasure,
  surveyAges,
} from "@gapless/archive";
import { ConfigError } from "@gapless/core";
import type { Connection } from "../connection/file.ts";
import type { Keep } from "../connection/keep.ts";
import { tellWarning } from "../each-file.ts";
import { Prompts } from "../prompts.ts";
import { DAY_MS, minute } from "../status/times.ts";
import { counted, print } from "../terminal.ts";
import { agesOf, beginKeep } from "./ages.ts";
import { countLines } from "./counts.ts";
import { erase } from "./erase.ts";

export interface Asking {
  yes?: boolean | undefined;
  json?: boolean | undefined;
}

export interface AgeingOut {
  keep: Keep;
  olderThan: number;
  plan: ErasurePlan;
  warnings: string[];
}

/** A clock is believed up to a tenth of `keep` past the last sync, within these bounds. */
const [LEAST_BELIEVED_MS, MOST_BELIEVED_MS] = [2 * DAY_MS, 35 * DAY_MS];

/** It writes nothing. */
export async function planAgeingOut(
  { source }: Connection,
  archive: Archive,
  keep: Keep,
  { yes }: Asking,
): Promise<AgeingOut> {
  const ages = agesOf(source, archive.state.content.foreign !== undefined);
  const { now, doubt } = yes ? { now: Date.now() } : believedTime(archive, keep);
  const olderThan = keep.limitAt(now);
  const { judges, undated, undeclared } = await surveyAges(archive, ages, olderThan);
  const plan = await planErasure(archive, judges);
  const warnings = [
    ...(doubt ? [doubt] : []),
    ...Array.from(
      undated,
      ([name, count]) =>
        `In "${name}", nothing tells the age of ${counted(count, "record")}, which "keep" therefore leaves.`,
    ),
    ...undeclared.map(
      (name) => `${source.name} does not declare the times of "${name}", so "keep" leaves it whole.`,
    ),
    ...plan.warnings,
  ];
  return { keep, olderThan, plan, warnings };
}

/** In a terminal it asks first. */
export async function ageOut(
  connection: Connection,
  ageing: AgeingOut,
  lease: Lease,
  { yes, json }: Asking,
): Promise<void> {
  const { keep, olderThan, plan, warnings } = ageing;
  const { archive, streams } = plan;
  if (streams.length === 0) return;
  const prompts = new Prompts(yes || json);
  if (prompts.isInteractive) {
    print(ageingLines(ageing, "Would erase").join("\n"));
    for (const warning of [...warnings, ...plan.obstacles]) tellWarning(warning, "");
  }
  if (prompts.isInteractive && !(await prompts.confirm("Erase this for good?", false)))
    throw new ConfigError("Nothing is erased or merged.");
  await beginKeep(archive, agesOf(connection.source, false), keep, olderThan);
  const names = streams.map(({ name }) => name);
  markAged(archive.state, names, olderThan);
  await lease.prove();
  await archive.state.save();
  await erase(connection, plan, lease, { older_than: olderThan });
}

export function ageingLines({ keep, olderThan, plan }: AgeingOut, verb: string): string[] {
  const limit = `older than ${keep.age}, from before ${minute(olderThan)} UTC`;
  if (plan.streams.length === 0) return [`Nothing is to be erased as ${limit}.`];
  return [`${verb} what is ${limit}:`, ...countLines(plan)];
}

export function ageingJson({ keep, olderThan, plan }: AgeingOut): object {
  return {
    keep: { age: keep.age, from: new Date(olderThan) },
    erased: plan.streams.map(({ mentions: _, ...counts }) => counts),
  };
}

/** A clock that is years ahead would erase everything. Each sync notes the service's time, which no fault here can move. */
function believedTime({ state }: Archive, keep: Keep): { now: number; doubt?: string } {
  const now = Date.now();
  const synced = lastServiceTime(state) ?? Date.parse(state.content.last_sync?.started_at ?? "");
  const believedMs = Math.min(Math.max((now - keep.limitAt(now)) / 10, LEAST_BELIEVED_MS), MOST_BELIEVED_MS);
  if (!(now - synced > believedMs)) return { now };
  return {
    now: synced,
    doubt: `This machine's clock says ${minute(now)} UTC, and the service's said ${minute(synced)} at the last sync. In case the clock is wrong, ages count from that sync. If it is right, sync first, or give --yes.`,
  };
}
