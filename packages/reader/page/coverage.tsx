// A bar for each partition of a stream, on one axis of time.
import type { VNode } from "preact";
import type { Period, SourceOverview } from "../src/browse/answers.ts";
import { date, period } from "./wording.ts";

/** Where history goes back to is not known until it is read, so the axis leaves it some room. */
const SHARE_FOR_UNKNOWN_PAST = 0.15;

export function Coverage({ name, complete, total, rows }: SourceOverview["streams"][number]): VNode {
  const periods = rows.flatMap(({ synced, gaps }) => [...synced, ...gaps]);
  const times = periods.flatMap(({ from, to }) => [from, to]).filter((time) => time !== null);
  const [first, last] = [Math.min(...times), Math.max(...times)];
  const isDated = first < last;
  const margin = periods.some(({ from }) => from === null) ? SHARE_FOR_UNKNOWN_PAST : 0;
  const shareOf = (time: number): number =>
    isDated ? margin + ((time - first) / (last - first)) * (1 - margin) : 1;
  const stretch = (kind: "synced" | "missing", label: string, part: Period): VNode => (
    <i
      class={kind}
      title={`${label} ${period(part)}`}
      style={{
        left: `${100 * (part.from === null ? 0 : shareOf(part.from))}%`,
        right: `${100 * (part.to === null ? 0 : 1 - shareOf(part.to))}%`,
      }}
    />
  );
  return (
    <details class="coverage" open={complete < total}>
      <summary>
        <code>{name}</code>
        <span class="aside">
          {complete.toLocaleString()} of {total.toLocaleString()} complete
        </span>
      </summary>
      {isDated && (
        <div class="partition axis">
          <div>
            <span style={{ marginLeft: `${100 * margin}%` }}>{date(first)}</span>
            <span>{date(last)}</span>
          </div>
        </div>
      )}
      {rows.map(({ name: partition, status, synced, gaps }) => (
        <div key={partition} class="partition">
          <bdi>{partition}</bdi>
          <div
            class="bar"
            role="img"
            aria-label={gaps.map((gap) => `Not synced ${period(gap)}`).join(". ") || "No gaps"}
          >
            {synced.map((part) => stretch("synced", "Synced", part))}
            {gaps.map((gap) => stretch("missing", "Not synced", gap))}
          </div>
          <span class="aside">{status}</span>
        </div>
      ))}
      <p class="legend aside">
        <i class="synced" /> synced <i class="missing" /> still to fetch
        {total > rows.length && (
          <span>“gapless status --json” lists the other {(total - rows.length).toLocaleString()}.</span>
        )}
      </p>
    </details>
  );
}
