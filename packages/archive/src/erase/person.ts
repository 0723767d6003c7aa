// Erasing people: which records are theirs, and what else of them an archive holds.
import {
  cleared,
  Erased,
  isMention,
  itemsOf,
  type People,
  type StreamPeople,
  stateWithout,
  verdictOn,
} from "@gapless/core/erasing";
import type { Archive } from "../archive.ts";
import { jsonText } from "../json-text.ts";
import { DAMAGED_FOLDER } from "../repair.ts";
import { eraseErrorTexts } from "../runs.ts";
import { stateIn } from "../state.ts";
import { labelOf } from "../streams.ts";
import { digestsOf, type ErasedPerson } from "./erasures.ts";
import type { Decision, Judge } from "./judge.ts";
import { type ErasurePlan, planErasure } from "./plan.ts";
import { eachRecord } from "./records.ts";

interface Search {
  declared: People;
  erased: Erased;
  /** Those whose mentions go too. */
  mentioned: Erased;
  /** Their names, where all are known. Otherwise only digests are, and every record must be decoded. */
  texts: readonly string[] | undefined;
}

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
  const entries = people.map((names) => remember(archive, names, withMentions));
  const search = searchFor(archive, declared, entries, people.flat());
  for (const [stream, rules] of Object.entries(declared.streams)) {
    if (![rules, ...rules.copies].some(({ is }) => Object.keys(is).length > 0)) continue;
    const { erased, texts } = search;
    await eachRecord(
      archive,
      stream,
      ({ data }) => {
        const { items, goes, isMention } = decide(data, rules, search);
        for (const item of goes && isMention ? [...items, ...itemsOf(rules, data, erased)] : items)
          erased.items.add(item);
      },
      { texts, withHistory: true },
    );
  }
  content.items = [...search.erased.items];
  return planWith(archive, search);
}

/** For an erasure that was killed, of which only digests are left. */
export function planForgettingAgain(archive: Archive, declared: People): Promise<ErasurePlan> {
  return planWith(archive, searchFor(archive, declared, archive.erasures.content.people, []));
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

function searchFor(
  { erasures }: Archive,
  declared: People,
  people: readonly ErasedPerson[],
  known: readonly string[],
): Search {
  const erased = new Erased(digestsOf(erasures, people));
  const mentioned = new Erased(
    digestsOf(
      erasures,
      people.filter((person) => person.with_mentions),
    ),
  );
  const areAllKnown = new Set(known.map((name) => erased.digestOfName(name))).size === erased.names.size;
  return {
    declared,
    erased,
    mentioned,
    texts: areAllKnown ? known.map((name) => name.replace(/^@/, "")) : undefined,
  };
}

function decide(
  record: unknown,
  rules: StreamPeople,
  { declared, erased, mentioned }: Search,
): Decision & { items: string[] } {
  const verdict = verdictOn(record, rules, erased);
  const mentions = (whom: Erased): boolean =>
    isMention(cleared(record, verdict.clearing), rules, whom, declared.ids_in_text);
  if (verdict.goes || !mentions(erased)) return verdict;
  return { ...verdict, isMention: true, goes: mentioned.names.size > 0 && mentions(mentioned) };
}

async function planWith(archive: Archive, search: Search): Promise<ErasurePlan> {
  const { store, schemas } = archive;
  const { declared, erased } = search;
  const judgeOf = (rules: StreamPeople): Judge => {
    const usesItems = [rules, ...rules.copies].some(({ belongs_to }) => Object.keys(belongs_to).length > 0);
    return {
      // Such a record names an item of theirs, and not them.
      texts: usesItems && erased.items.size > 0 ? undefined : search.texts,
      decide: ({ data }) => decide(data, rules, search),
    };
  };
  const judges = new Map(Object.entries(declared.streams).map(([stream, rules]) => [stream, judgeOf(rules)]));
  const plan = await planErasure(archive, judges);
  const archived = schemas.content.streams.map(({ stream }) => labelOf(stream));
  plan.warnings.push(...archived.flatMap((name) => lackOfAuthors(name, archived, declared)));
  for (const name of archived)
    if (!judges.has(name))
      plan.obstacles.push(
        `Nothing is erased in "${name}", since the source's people.yaml does not have that stream.`,
      );
  if ((await Array.fromAsync(store.list(DAMAGED_FOLDER))).length > 0)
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
    `Some records of "${stream}" show their author only through "${telling[0]}", which this archive lacks. Those stay.`,
  ];
}
