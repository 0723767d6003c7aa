// Works out who is meant by an address, an id or a name, from the profiles that some archives hold.
import { addressesIn, findAt, type People, textsAt } from "@gapless/core/erasing";
import type { Archive } from "../archive.ts";
import { isIncremental } from "../streams.ts";
import { eachRecord, schemaOf } from "./records.ts";

/** A person as one service knows them, over all stored versions of their profile. */
export interface Account {
  source: string;
  id: string;
  /** In lower case. */
  addresses: Set<string>;
  handles: Set<string>;
  names: Set<string>;
}

export interface Person {
  addresses: string[];
  accounts: Account[];
  /** What was typed, where no profile has it. It may still be the id of an author. */
  bareId?: string;
  /** Addresses of theirs that someone else has or had too, and that therefore find nothing. */
  sharedAddresses: string[];
}

export interface Searched {
  archive: Archive;
  declared: People;
}

const lower = (text: string): string => text.toLowerCase();
function share(one: Iterable<string>, other: Iterable<string>): boolean {
  const lowered = new Set(Array.from(one, lower));
  return [...other].some((text) => lowered.has(lower(text)));
}

/** Where a service knows people by their addresses alone, one person can have several. */
const hasOwnId = ({ id, addresses }: Account): boolean => !addresses.has(lower(id));

/** Two accounts of one service are one person's only if they also have a name in common. */
const differ = (one: Account, other: Account): boolean =>
  one !== other && one.source === other.source && hasOwnId(one) && !share(one.names, other.names);
const anyDiffer = (accounts: Account[]): boolean =>
  accounts.some((one) => accounts.some((other) => differ(one, other)));

export async function identify(
  typed: string,
  searched: readonly Searched[],
): Promise<Person | { several: Account[] }> {
  const wanted = lower(typed);
  const isAddress = addressesIn(wanted)[0] === wanted;
  const known = new Map<string, Account>();
  const asked = new Set<string>();
  async function lookUp(texts: string[]): Promise<Account[]> {
    const fresh = texts.filter((text) => asked.size < asked.add(lower(text)).size);
    if (fresh.length > 0) for (const each of searched) await addProfiles(each, fresh, known, "ties");
    return [...known.values()];
  }
  const holdersOf = (address: string): Account[] =>
    [...known.values()].filter(({ addresses }) => addresses.has(address));

  const bare = wanted.replace(/^@/, "");
  const hasId = ({ id }: Account): boolean => lower(id) === wanted;
  if (!(await lookUp([bare])).some(hasId) && !isAddress)
    for (const each of searched) await addProfiles(each, [bare], known, "names");
  const found = [...known.values()];
  const byId = found.filter(hasId);
  const byName = found.filter(({ handles, names }) => share([...handles, ...names], [bare]));
  const matches = isAddress ? holdersOf(wanted) : byId.length > 0 ? byId : byName;
  await lookUp(matches.map(({ id }) => id));
  const areTied = matches.every((one) =>
    matches.every((other) => one === other || share(one.addresses, other.addresses)),
  );
  if (!areTied || anyDiffer(matches)) return { several: matches };

  const [accounts, addresses, shared] = [
    new Set(matches),
    new Set(isAddress ? [wanted] : []),
    new Set<string>(),
  ];
  // The loop also visits the accounts that it adds.
  for (const account of accounts) {
    await lookUp([account.id]);
    await lookUp([...account.addresses]);
    for (const address of account.addresses) {
      const holders = holdersOf(address);
      if (anyDiffer([...accounts, ...holders])) shared.add(address);
      else {
        addresses.add(address);
        for (const holder of holders) accounts.add(holder);
      }
    }
  }
  return {
    addresses: [...addresses],
    accounts: [...accounts],
    ...(!isAddress && accounts.size === 0 && { bareId: typed }),
    sharedAddresses: [...shared].filter((address) => !addresses.has(address)),
  };
}

/** An address means the same everywhere, and an id only in its own service. */
export function namesIn({ state }: Archive, { addresses, accounts, bareId }: Person): string[] {
  const own = accounts.filter(({ source }) => source === state.content.source);
  return [
    ...addresses,
    ...own.flatMap(({ id, handles }) => [id, ...Array.from(handles, (handle) => `@${handle}`)]),
    ...(bareId === undefined ? [] : [bareId]),
  ];
}

/** A long stream that gives only "names" is read only where no other has the person. */
async function addProfiles(
  { archive, declared }: Searched,
  texts: string[],
  known: Map<string, Account>,
  wanted: "ties" | "names",
): Promise<void> {
  const { source } = archive.state.content;
  for (const [stream, { profiles }] of Object.entries(declared.streams)) {
    const hasTies = profiles.some(({ addresses, handles }) => addresses.length + handles.length > 0);
    const schema = schemaOf(archive, stream);
    const isList = schema !== undefined && !isIncremental(schema.stream);
    if (profiles.length === 0 || (hasTies || isList) !== (wanted === "ties")) continue;
    const visit = ({ data }: { data: unknown }): void => {
      const root = { value: data, place: [] };
      for (const profile of profiles) {
        for (const { value } of profile.at ? findAt(root, profile.at) : [root]) {
          const at = (paths: typeof profile.id): string[] => textsAt(data, paths, value).filter(Boolean);
          const addresses = at(profile.addresses).flatMap(addressesIn);
          const id = at(profile.id)[0] ?? addresses[0];
          if (id === undefined) continue;
          const key = `${source} ${lower(id)}`;
          const account = known.get(key) ?? {
            source,
            id,
            addresses: new Set(),
            handles: new Set(),
            names: new Set(),
          };
          known.set(key, account);
          for (const address of addresses) account.addresses.add(address);
          for (const handle of at(profile.handles)) account.handles.add(handle);
          for (const name of at(profile.names)) account.names.add(name);
        }
      }
    };
    // An id is one account's, so its first name is enough.
    const isDone = (): boolean => wanted === "names" && known.has(`${source} ${texts[0]}`);
    await eachRecord(archive, stream, visit, { texts, withHistory: true, isDone });
  }
}
