// What the history of an archive's syncs says of it now.
import type { Run, Runs } from "@gapless/archive";
import { paint, printable } from "../terminal.ts";
import { moment } from "./times.ts";

/** A sync that is running has no outcome yet. */
export function lastEnded({ runs }: Runs): Run | undefined {
  return runs.findLast(({ outcome }) => outcome !== "running");
}

export function runLines(history: Runs): string[] {
  const { runs, last_success, last_error, damage = [] } = history;
  const [latest, ended] = [runs.at(-1), lastEnded(history)];
  const lines = latest?.outcome === "running" ? [`A sync is running since ${moment(latest.started_at)}`] : [];
  if (!ended) return lines;
  const outcome = ended.outcome === "died" ? "did not finish" : ended.outcome;
  lines.push(
    paint(outcome === "succeeded" ? "dim" : "red", `Last sync ${moment(ended.started_at)}: ${outcome}`),
  );
  if (outcome !== "succeeded")
    lines.push(last_success ? `Last success ${moment(last_success)}` : "No success is on record");
  if (last_error) {
    const line = `Last error ${moment(last_error.at)}: ${printable(last_error.message)}`;
    lines.push(outcome === "failed" ? line : paint("dim", line));
  }
  return [...lines, ...damage.map((loss) => paint("red", printable(loss)))];
}

export function failureLines({ error, since }: Runs["failed_streams"][number]): string[] {
  return [`  ${paint("red", "failing")} since ${moment(since)}`, paint("dim", `    ${printable(error)}`)];
}

export function runsJson({ runs, last_success, last_error, damage = [] }: Runs): object {
  const latest = runs.at(-1);
  const { started_at, outcome, ended_at, records, errors } = latest ?? {};
  return {
    last_sync: latest ? { started_at, outcome, ended_at, records, errors } : null,
    last_success: last_success ?? null,
    last_error: last_error ?? null,
    ...(damage.length > 0 && { damage }),
  };
}
