// What some kinds of entry have beside their text.
import type { Meeting, Participant } from "@gapless/model";
import type { VNode } from "preact";
import type { Version } from "../../src/browse/answers.ts";
import { useAnswer } from "../requests.ts";
import { Pending } from "../states.tsx";
import { clock, counted, date, localMidnight, moment } from "../wording.ts";
import { Blocks, Marked, Outward } from "./text.tsx";

const MOST_NAMES = 12;
const DAY_MS = 86_400_000;

export function People({ people }: { people: Participant[] }): VNode {
  return (
    <>
      {Array.from(
        Map.groupBy(people, ({ role }) => role),
        ([role, members]) => {
          const names = members.map(({ name, email }) => name ?? email);
          const further = names.length - MOST_NAMES;
          return (
            <p key={role} class="fact" title={members.map(({ name, email }) => email ?? name).join(", ")}>
              <span>{role}</span>
              <bdi>
                {names.slice(0, MOST_NAMES).join(", ")}
                {further > 0 && ` and ${counted(further, "other")}`}
              </bdi>
            </p>
          );
        },
      )}
    </>
  );
}

export function MeetingFacts({ start, meeting }: { start: number; meeting: Meeting }): VNode {
  const { repeats, location, callUrl } = meeting;
  return (
    <>
      <p class="fact">
        <span>When</span>
        <bdi>{[durationOf(start, meeting), repeats].filter(Boolean).join(" · ")}</bdi>
      </p>
      {(location || callUrl) && (
        <p class="fact">
          <span>Where</span>
          <bdi>
            {location && <Marked text={location} />}
            {location && callUrl && " · "}
            {callUrl && <Outward link={callUrl}>Video call</Outward>}
          </bdi>
        </p>
      )}
    </>
  );
}

function durationOf(start: number, { end = start, isAllDay }: Meeting): string {
  if (isAllDay) {
    const lastDay = localMidnight(Math.max(start, end - 1));
    return lastDay > localMidnight(start) ? `All day, until ${date(lastDay)}` : "All day";
  }
  if (end <= start) return clock(start);
  return `${clock(start)} – ${end - start < DAY_MS ? clock(end) : moment(end)}`;
}

export function Versions({
  archive,
  entry,
  isPage,
}: {
  archive: string | undefined;
  entry: string;
  isPage: boolean;
}): VNode {
  const asked = useAnswer<Version[]>("versions", { archive, entry });
  return (
    <div class="versions">
      {asked.answer?.map(({ syncedAt, title, time, blocks }) => (
        <section key={`${syncedAt} ${title}`}>
          <p class="aside">
            {isPage && !title ? "Since changed or removed. Last synced" : "As last synced"} on{" "}
            {moment(syncedAt)}
            {time !== undefined && `, when it was at ${moment(time)}`}
          </p>
          {title && <b dir="auto">{title}</b>}
          <Blocks blocks={blocks} />
        </section>
      )) ?? <Pending {...asked} />}
    </div>
  );
}
