// Takes erased people out of a stream's saved state. It works on the stored form, which formats 1 and 2 share here.
import { isObject, type JsonObject, jsonIn, objectsIn } from "../json.ts";
import { FOLLOWED_NAMES } from "../state/followed-names.ts";
import { SavedMemories } from "../state/memories.ts";
import { LONGEST_NAME } from "../state/partition-format.ts";
import type { Erased } from "./erased.ts";
import { aliasOf, ERASED, masked, withoutName } from "./masking.ts";
import type { People } from "./people.ts";

type Mask = (text: string) => string;
type Entry = [key: string, value: string];

/** Nobody else's progress changes, and neither does a state that is already without them. */
export function stateWithout(state: JsonObject, people: People, erased: Erased): JsonObject {
  const { account, partitions, digests, aside, memory } = state;
  if (!("format_version" in state)) return state;
  const mask: Mask = (text) => masked(text, people, erased);
  const stays = (id: unknown): boolean => !(people.partitions_are_personal && erased.isName(String(id)));
  const parts = objectsIn(aside).filter(({ key }) => stays(key));
  const changes = {
    account: typeof account === "string" && aliasOf(account, erased),
    partitions:
      Array.isArray(partitions) &&
      partitions.flatMap((each: unknown) =>
        !isObject(each) ? [each] : stays(each.id) ? partitionWithout(each, people, erased) : [],
      ),
    digests:
      isObject(digests) &&
      Object.fromEntries(
        Object.entries(digests).flatMap(([id, own]) => (stays(id) ? [[aliasOf(id, erased), own]] : [])),
      ),
    aside: Array.isArray(aside) && parts.map((part) => withMasked(asideWithout(part, mask), mask, "key")),
    memory: isObject(memory) && memoriesWithout(memory, mask, erased),
  };
  return { ...state, ...Object.fromEntries(Object.entries(changes).filter(([, value]) => value)) };
}

/** Whether a partition is named after them, as a private chat is, or by them, as a thread is. */
export function hasTheirName(id: string, { partitions_named_by }: People, erased: Erased): boolean {
  return erased.isName(id) || partitions_named_by.some((kind) => erased.hasItem(kind, [id]));
}

function partitionWithout(partition: JsonObject, people: People, erased: Erased): JsonObject {
  const { id, name, aside, refusal, withheld } = partition;
  if (typeof id !== "string") return partition;
  const theirs = typeof name === "string" && hasTheirName(id, people, erased) ? name : "";
  // A name that state has cut short goes on in other texts, and nothing tells where it ends.
  const isCutIn = (text: string): boolean => theirs.length >= LONGEST_NAME && text.includes(theirs);
  const mask: Mask = (text) =>
    masked(
      isCutIn(text) ? text.slice(0, text.indexOf(theirs)) + ERASED : withoutName(text, theirs),
      people,
      erased,
    );
  // A number may be the id of someone else's message as well.
  const isAboutThem = ({ key }: JsonObject): boolean => /\D/.test(String(key)) && erased.isName(String(key));
  return {
    ...withMasked(partition, mask, "name"),
    id: aliasOf(id, erased),
    ...(isObject(refusal) && { refusal: withMasked(refusal, mask, "cause") }),
    ...(isObject(withheld) && { withheld: withMasked(withheld, mask, "cause") }),
    ...(Array.isArray(aside) && {
      aside: objectsIn(aside).flatMap((each) => (isAboutThem(each) ? [] : asideWithout(each, mask))),
    }),
  };
}

function asideWithout(aside: JsonObject, mask: Mask): JsonObject {
  const { failure } = aside;
  return {
    ...withMasked(aside, mask, "name"),
    ...(isObject(failure) && { failure: withMasked(failure, mask, "cause") }),
  };
}

function withMasked(object: JsonObject, mask: Mask, field: string): JsonObject {
  const text = object[field];
  return typeof text === "string" ? { ...object, [field]: mask(text) } : object;
}

/** A memory or an entry that is named after them goes. In a key of several words, their id becomes its alias. */
function memoriesWithout(saved: JsonObject, mask: Mask, erased: Erased): JsonObject {
  const memories = SavedMemories.safeParse(saved).data;
  if (!memories) return saved;
  const entryWithout = ([key, value]: Entry): Entry[] => {
    if (erased.isName(key) || erased.isName(`@${key}`)) return [];
    return [[key.replace(/\S+/g, (word) => aliasOf(word, erased)), value]];
  };
  const followedWithout = ([typed, value]: Entry): Entry[] => {
    const ids = [jsonIn(value)].flat().filter((id) => !erased.isName(String(id)));
    return ids.length > 0 ? [[typed, JSON.stringify(ids)]] : [];
  };
  return Object.fromEntries(
    Object.entries(memories)
      .filter(([name]) => mask(name) === name)
      .map(([name, entries]) => [
        name,
        entries.flatMap(name.startsWith(FOLLOWED_NAMES) ? followedWithout : entryWithout),
      ]),
  );
}
