import type { VNode } from "preact";
import type { SourceOverview } from "../src/browse/answers.ts";
import { Link, useTitle } from "./address.tsx";
import { Coverage } from "./coverage.tsx";
import { useAnswer } from "./requests.ts";
import { Pending } from "./states.tsx";
import { counted, moment, sourceName } from "./wording.ts";

export function Overview(): VNode {
  useTitle(undefined);
  const asked = useAnswer<SourceOverview[]>("overview");
  return (
    <section class="pane">
      <header class="heading">
        <div>
          <h1>Overview</h1>
          <p>What each archive holds, and what it still lacks</p>
        </div>
      </header>
      <div class="scroller">
        <div class="listing">
          {asked.answer?.map((source) => <SourceCard key={source.archive} {...source} />) ?? (
            <Pending {...asked} />
          )}
        </div>
      </div>
    </section>
  );
}

function SourceCard(overview: SourceOverview): VNode {
  const { archive, source, file, to, isMapped, counts, lastSync, problems, unread, streams } = overview;
  return (
    <section class="source">
      <header>
        <h2>
          {counts ? <Link to={{ archive: String(archive) }}>{sourceName(source)}</Link> : sourceName(source)}
        </h2>
        <HealthTag {...overview} />
        {lastSync && (
          <span class="aside">
            {lastSync.outcome === "running" ? "Syncing since" : "Last sync"} {moment(lastSync.at)}
          </span>
        )}
      </header>
      <p class="aside">
        {file} → {to}
      </p>
      {counts && (
        <ul class="counts">
          <li>{counted(counts.entries, "entry", "entries")}</li>
          <li>{counted(counts.conversations, "conversation")}</li>
          <li>{counted(counts.people, "person", "people")}</li>
          {counts.files > 0 && <li>{counted(counts.files, "stored file")}</li>}
        </ul>
      )}
      {!isMapped && (
        <p>
          This source cannot be browsed or searched. Its streams can be read with <code>gapless query</code>.
        </p>
      )}
      {problems.map((problem) => (
        <p key={problem} class="problem">
          {problem}
        </p>
      ))}
      {unread.length > 0 && (
        <details class="unread">
          <summary>What could not be read</summary>
          {unread.map((line) => (
            <p key={line}>{line}</p>
          ))}
        </details>
      )}
      {streams.map((stream) => (
        <Coverage key={stream.name} {...stream} />
      ))}
    </section>
  );
}

function HealthTag({ problems, unread, streams }: SourceOverview): VNode {
  if (problems.length > 0) return <span class="tag bad">Needs attention</span>;
  if (streams.some(({ rows }) => rows.some(({ gaps }) => gaps.length > 0)))
    return <span class="tag lacking">Has gaps</span>;
  return unread.length > 0 ? (
    <span class="tag lacking">Partly unread</span>
  ) : (
    <span class="tag good">No gaps</span>
  );
}
