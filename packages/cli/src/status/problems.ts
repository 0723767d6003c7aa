// The causes for which `status --check` fails.
import type { Runs } from "@gapless/archive";
import { ConfigError } from "@gapless/core";
import type { Result } from "../each-file.ts";
import { printable } from "../terminal.ts";
import { lastEnded } from "./runs.ts";
import { type Status, statusJson, UNFINISHED_ERASURE } from "./status.ts";
import { DAY_MS, HOUR_MS, MINUTE_MS, moment } from "./times.ts";
import { groupsOf, needsSomeone } from "./unread.ts";

const UNITS_MS: Record<string, number> = { m: MINUTE_MS, h: HOUR_MS, d: DAY_MS };
// The machine that checks need not be the one that syncs.
const CLOCKS_MAY_DIFFER_MS = 10 * MINUTE_MS;

/** Milliseconds, from such as "26h". */
export function parseAge(typed: string): number {
  const [, count, unit = ""] = /^(\d*\.?\d+) ?([mhd])$/.exec(typed.trim()) ?? [];
  const ms = Number(count) * (UNITS_MS[unit] ?? Number.NaN);
  if (ms > 0 && Number.isFinite(ms)) return ms;
  throw new ConfigError(
    `"${typed}" is no age. Give a number above 0 and then m for minutes, h for hours or d for days, such as 26h.`,
  );
}

/** One line for each cause, safe for a terminal. None means that the archive needs nobody. */
export function statusProblems(status: Status, maxAgeMs: number | undefined): string[] {
  const { history, streams, deselected } = status;
  const setAside = streams
    .filter(({ name }) => !deselected.includes(name))
    .flatMap(({ name, setAside }) =>
      groupsOf(setAside.filter(needsSomeone)).map(
        ({ names, cause, since }) => `${name}: set aside since ${moment(since)}: ${names}. ${cause}`,
      ),
    );
  const erasure = status.hasUnfinishedErasure ? [UNFINISHED_ERASURE] : [];
  return [
    ...ofLastSync(history),
    ...ofAge(history, maxAgeMs),
    ...(history.damage ?? []),
    ...erasure,
    ...setAside,
  ].map(printable);
}

export function checkStatus(file: string, status: Status, maxAgeMs: number | undefined): Result {
  const problems = statusProblems(status, maxAgeMs);
  // A scheduler mails whatever a job prints.
  const lines = problems.length > 0 || !process.stdout.isTTY ? problems : ["Nothing needs attention."];
  return {
    text: () => lines.map((line) => `${printable(file)}: ${line}`).join("\n"),
    json: () => ({ ...statusJson(status), problems }),
    exitCode: problems.length > 0 ? 1 : 0,
  };
}

function ofLastSync(history: Runs): string[] {
  const last = lastEnded(history);
  if (!last)
    return [`It has never synced${history.runs.length > 0 ? ", but its first sync is running" : ""}.`];
  const subject = `The last sync, of ${moment(last.started_at)},`;
  if (last.outcome === "died") return [`${subject} did not finish: it was killed, or its machine stopped.`];
  if (last.outcome === "failed") return [[`${subject} failed.`, ...last.errors].join(" ")];
  return [];
}

function ofAge(history: Runs, maxAgeMs: number | undefined): string[] {
  const { last_success } = history;
  if (maxAgeMs === undefined || !lastEnded(history)) return [];
  if (!last_success) return ["No successful sync is on record."];
  const ageMs = Date.now() - Date.parse(last_success);
  const subject = `The last success, of ${moment(last_success)},`;
  if (ageMs < -CLOCKS_MAY_DIFFER_MS) return [`${subject} has no age that can be trusted. Check the clocks.`];
  return ageMs > maxAgeMs ? [`${subject} is older than --max-age allows.`] : [];
}
