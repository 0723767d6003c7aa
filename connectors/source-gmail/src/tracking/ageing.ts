// Mail that grows old enough for the query, as with older_than:30d, is in no history. So the cursor keeps the date
// of the newest mail that was old enough, by Gmail's own count of days, and each sync delivers what lies above it.
import { type Change, messageOf } from "@gapless/core";
import { type Stub, secondOf } from "../answers.ts";
import { LISTED } from "../fetching/fetcher.ts";
import { type Bounds, queryOf } from "../filter.ts";
import { PAGE_SIZE } from "../gmail-api.ts";
import { allOf, type Mailbox } from "../mailbox.ts";
import { type Aged, type Cursor, writeCursor } from "./cursor.ts";
import type { Follower } from "./follower.ts";
import { within } from "./windows.ts";

const MOST_LOOKS_AT_ONCE = 3;

/** Taken before the backfill, which brings all that is old enough by then. */
export async function firstAges(mailbox: Mailbox): Promise<Cursor["aged"]> {
  const ages: Record<string, Aged> = {};
  for (const term of mailbox.filter.dependencies.ageing)
    ages[term] = { upTo: (await mailbox.api.optional(() => newestAged(mailbox, term, 0))) ?? 0 };
  return Object.keys(ages).length > 0 ? ages : undefined;
}

export async function agedIn<Row>(
  follower: Follower<Row>,
  start: Cursor,
  room: number,
): Promise<{ changes: Change<Row>[]; cursor: Cursor }> {
  const { gmail, mailbox } = follower;
  let changes: Change<Row>[] = [];
  let cursor = start;
  for (const term of mailbox.filter.dependencies.ageing) {
    const aged = cursor.aged?.[term] ?? { upTo: 0 };
    const found = await gmail.context.attempt({ id: `${term} in ${mailbox.id}` }, () =>
      find(follower, term, aged),
    );
    if ("error" in found) {
      const cause = messageOf(found.error) || "The time ran out.";
      const warning = `Mail in ${mailbox.id} that has come to match ${term} is left for the next sync. ${cause}`;
      if (found.trouble.kind === "failed") gmail.context.leaveOut(found.part, warning);
      else gmail.context.warn(warning);
      continue;
    }
    const { upTo, stubs } = found.value;
    const withAge = (age: Aged): Cursor => ({ ...cursor, aged: { ...cursor.aged, [term]: age } });
    follower.expect(stubs.slice(0, Math.max(0, follower.reach(room - changes.length))), LISTED);
    changes = changes.concat(
      stubs.map((stub) => ({
        records: () => follower.fetch(stub, LISTED),
        token: writeCursor(withAge({ upTo: aged.upTo, next: { upTo, doneTo: follower.keyOf(stub) } })),
        kept: follower.kept(follower.keyOf(stub)),
      })),
    );
    cursor = withAge({ upTo });
  }
  return { changes, cursor };
}

async function find<Row>(
  follower: Follower<Row>,
  term: string,
  { upTo: after, next }: Aged,
): Promise<{ upTo: number; stubs: Stub[] }> {
  const { mailbox, stream } = follower;
  const upTo = next?.upTo ?? (await newestAged(mailbox, term, after));
  if (upTo <= after) return { upTo: after, stubs: [] };
  const listed = allOf(await within(mailbox, { after, before: upTo + 1, term: stream.term }));
  const stubs = [...new Map(listed.map((stub) => [follower.keyOf(stub), stub]))]
    .filter(([key]) => !next || key < next.doneTo)
    .sort(([a], [b]) => (a < b ? 1 : -1));
  return { upTo, stubs: stubs.map(([, stub]) => stub) };
}

/** The latest second, from `known` on, whose mail all matches the term. */
function newestAged({ api, filter }: Mailbox, term: string, after: number): Promise<number> {
  const known = Math.max(after, filter.keptFrom - 1);
  const list = async (bounds: Bounds, enough?: number): Promise<Stub[]> =>
    (await api.search("messages", { q: queryOf(bounds), includeSpamTrash: true }, enough)).items;
  const laterThan = async (second: number, after: number): Promise<number | undefined> => {
    for (const { id } of (await list({ after, term }, PAGE_SIZE)).slice(0, MOST_LOOKS_AT_ONCE)) {
      const found = secondOf(await api.message(id, "minimal"));
      if (found !== undefined && found > second) return found;
    }
    return undefined;
  };
  return api.shared(`aged ${term} ${after}`, async () => {
    let newest = known;
    // The listing is only roughly sorted, and `after:` may or may not include its own second.
    for (let later: number | undefined = known; later !== undefined; ) {
      newest = later;
      later = (await laterThan(newest, newest + 1)) ?? (await laterThan(newest, newest));
    }
    if (newest === known) return after;
    const around = { after: newest - 1, before: newest + 1 };
    const isAllAged = (await list({ ...around, term })).length === (await list(around)).length;
    return isAllAged ? newest : newest - 1;
  });
}
