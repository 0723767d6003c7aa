// Erasing people: which records are theirs, and what else of them an archive holds.
import { Erased, type People, type StreamPeople, stateWithout } from "@gapless/core/erasing";
import { hasAny } from "@gapless/storage";
import type { Archive } from "../archive.ts";
import { jsonText } from "../json-text.ts";
import { DAMAGED_FOLDER } from "../repair.ts";
import { eraseErrorTexts } from "../runs.ts";
import { stateIn } from "../state.ts";
import { labelOf } from "../streams.ts";
import { digestsOf, type ErasedPerson } from "./erasures.ts";
import type { Judge } from "./judge.ts";
import { type ErasurePlan, planErasure } from "./plan.ts";
import { eachRecord } from "./records.ts";
import { Search } from "./search.ts";

/** Whether one of these ids or addresses was erased here before. */
export function wasErased({ erasures }: Archive, names: readonly string[]): boolean {
  const erased = new Erased(digestsOf(erasures));
  return names.some((name) => erased.isName(name));
}

/**
 * `people` has each one's ids, addresses and handles. They are added to the archive's erasures in memory, with the
 * items that they wrote, for whoever goes on to save that.
 */
export async function planForgetting(
  archive: Archive,
  declared: People,
  people: readonly (readonly string[])[],
  withMentions: boolean,
): Promise<ErasurePlan> {
  const { content } = archive.erasures;
  const areNew = !wasErased(archive, people.flat());
  const entries = people.map((names) => remember(archive, names, withMentions));
  const search = new Search(archive.erasures, declared, entries, people.flat());
  for (const [stream, rules] of Object.entries(declared.streams)) {
    if (!usesItems(rules, "is")) continue;
    const options = { texts: search.names, withHistory: true };
    await eachRecord(archive, stream, ({ data }) => search.noteItems(data, rules), options);
  }
  content.items = search.items;
  // Of an earlier erasure's items, only digests are left.
  return planWith(archive, declared, search, areNew ? search.namesAndKeys : undefined);
}

/** For an erasure that was killed, of which only digests are left. */
export function planForgettingAgain(archive: Archive, declared: People): Promise<ErasurePlan> {
  const { erasures } = archive;
  return planWith(archive, declared, new Search(erasures, declared, erasures.content.people, []), undefined);
}

/** Takes everyone who is erased out of the state, and all names out of the history of runs. */
export async function eraseTraces({ store, state, erasures }: Archive, declared: People): Promise<void> {
  const erased = new Erased(digestsOf(erasures));
  const { states } = state.content;
  for (const [stream, saved] of Object.entries(states))
    states[stream] = jsonText(stateWithout(stateIn(saved), declared, erased));
  await state.save();
  await eraseErrorTexts(store);
}

/** Someone who was erased before keeps their entry, which may know ids that the archive no longer ties to them. */
function remember({ erasures }: Archive, names: readonly string[], withMentions: boolean): ErasedPerson {
  const { content } = erasures;
  const salted = new Erased(digestsOf(erasures, []));
  const digests = names.map((name) => salted.digestOfName(name));
  const earlier = content.people.filter((person) => person.names.some((name) => digests.includes(name)));
  const entry = {
    names: [...new Set([...earlier.flatMap((person) => person.names), ...digests])].sort(),
    with_mentions: withMentions || earlier.some((person) => person.with_mentions),
  };
  content.people = [...content.people.filter((person) => !earlier.includes(person)), entry];
  return entry;
}

function usesItems(rules: StreamPeople, how: "is" | "belongs_to"): boolean {
  return [rules, ...rules.copies].some((claim) => Object.keys(claim[how]).length > 0);
}

/** `namesAndKeys` is for streams in which a record can name an item of theirs, and not them. */
async function planWith(
  archive: Archive,
  declared: People,
  search: Search,
  namesAndKeys: readonly string[] | undefined,
): Promise<ErasurePlan> {
  const { store, schemas } = archive;
  const judgeOf = (rules: StreamPeople): Judge => ({
    texts: usesItems(rules, "belongs_to") ? namesAndKeys : search.names,
    decide: ({ data }) => search.decide(data, rules),
  });
  const judges = new Map(Object.entries(declared.streams).map(([stream, rules]) => [stream, judgeOf(rules)]));
  const plan = await planErasure(archive, judges);
  const archived = schemas.content.streams.map(({ stream }) => labelOf(stream));
  plan.warnings.push(...archived.flatMap((name) => lackOfAuthors(name, archived, declared)));
  for (const name of archived)
    if (!judges.has(name))
      plan.obstacles.push(
        `Nothing is erased in "${name}", since the source's people.yaml does not have that stream.`,
      );
  if (await hasAny(store, DAMAGED_FOLDER))
    plan.obstacles.push(
      `Nothing is erased in the damaged files under ${store.address(DAMAGED_FOLDER)}. Save what you need of them, and delete them.`,
    );
  return plan;
}

/** Such as Gmail's attachments, in an archive that has none of the streams of mails. */
function lackOfAuthors(stream: string, archived: readonly string[], { streams }: People): string[] {
  const kinds = Object.keys(streams[stream]?.belongs_to ?? {});
  const telling = Object.entries(streams)
    .filter(([, rules]) => [rules, ...rules.copies].some(({ is }) => kinds.some((kind) => kind in is)))
    .map(([name]) => name);
  if (telling.length === 0 || telling.some((name) => archived.includes(name))) return [];
  return [
    `Where a record of "${stream}" names no author, only "${telling[0]}" would tell, which this archive lacks. Any such record stays.`,
  ];
}
