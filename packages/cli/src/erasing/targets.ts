// The archives of one `forget`, and what would be erased in each.
import { resolve } from "node:path";
import {
  type ErasurePlan,
  expectSynced,
  type Lease,
  namesIn,
  openArchive,
  openSchemas,
  type Person,
  planForgetting,
  type Searched,
  takeLease,
  wasErased,
} from "@gapless/archive";
import { ConfigError } from "@gapless/core";
import { type Connection, readConnection } from "../connection/file.ts";
import { tellWarning } from "../each-file.ts";
import { paint, printable, tell } from "../terminal.ts";
import { type Noted, peopleDeclaredBy } from "./erase.ts";
import { nobodyIs, personText, whoIs } from "./who.ts";

interface Target extends Searched {
  connection: Connection;
  /** Missing where nothing is to be written. */
  lease: Lease | undefined;
}

export interface Planned extends Target {
  plan: ErasurePlan;
  /** The person has no id and no address that this archive could hold. */
  isUntouched: boolean;
  noted?: Noted;
}

/** By each file's whole path. One archive may tie the person's address to their id, so all must open or none is touched. */
export async function openTargets(
  files: readonly string[],
  leases: Lease[] | undefined,
): Promise<Map<string, Target>> {
  const [byFile, byAddress] = [new Map<string, Target>(), new Map<string, Target>()];
  async function open(file: string): Promise<Target> {
    const connection = await readConnection(file);
    const store = await connection.destination.open();
    const known = byAddress.get(store.address(""));
    if (known) return known;
    const declared = peopleDeclaredBy(connection);
    // Taking the lease would make the folder of a mistyped "to".
    expectSynced({ store, schemas: await openSchemas(store) });
    const lease = leases && (await takeLease(store, "forget"));
    if (lease) leases?.push(lease);
    const archive = await openArchive(store, connection);
    if (archive.state.content.foreign)
      throw new ConfigError(
        `${connection.source.name} is not built on Gapless, so its next sync would bring the person back.`,
      );
    const target = { connection, declared, archive, lease };
    byAddress.set(store.address(""), target);
    return target;
  }
  for (const file of files) {
    try {
      byFile.set(resolve(file), await open(file));
    } catch (error) {
      if (error instanceof Error && files.length > 1)
        error.message = `${file}: ${error.message} Nothing is erased in any archive; to go on without this one, leave its file out.`;
      throw error;
    }
  }
  return byFile;
}

export async function planAll(
  targets: readonly Target[],
  typed: readonly string[],
  withMentions: boolean,
): Promise<Planned[]> {
  const people: Person[] = [];
  for (const given of typed) {
    const person = await whoIs(given, targets);
    // With one person the plan itself tells, which spares a second reading of each archive.
    if (typed.length > 1 && !isKnown(person, targets))
      expectFound(given, person, await trial(person, targets));
    people.push(person);
  }
  const [only] = people;
  const needsProof = only && typed.length === 1 && !isKnown(only, targets);
  const planned: Planned[] = [];
  for (const target of targets) {
    const { archive, declared } = target;
    const names = people.map((person) => namesIn(archive, person)).filter(({ length }) => length > 0);
    const plan = await planForgetting(archive, declared, names, withMentions);
    planned.push({ ...target, plan, isUntouched: names.length === 0 });
  }
  if (needsProof)
    expectFound(
      String(typed[0]),
      only,
      planned.map(({ plan }) => plan),
    );
  for (const person of people) {
    tell(`${paint("bold", "Person:", process.stderr)} ${printable(personText(person))}`);
    for (const address of person.sharedAddresses)
      tellWarning(`Someone else has had the address ${address} too, so only their id finds them.`, "");
  }
  return planned;
}

function isKnown(person: Person, targets: readonly Target[]): boolean {
  return (
    person.accounts.length > 0 || targets.some(({ archive }) => wasErased(archive, namesIn(archive, person)))
  );
}

/** Plans for one person alone, and leaves the archives' lists of erased people as they were. */
function trial(person: Person, targets: readonly Target[]): Promise<ErasurePlan[]> {
  return Array.fromAsync(targets, async ({ archive, declared }) => {
    const before = archive.erasures.content;
    archive.erasures.content = structuredClone(before);
    const plan = await planForgetting(archive, declared, [namesIn(archive, person)], false);
    archive.erasures.content = before;
    return plan;
  });
}

/** For someone of whom no archive has a profile. Any word can be in a text, so a mention proves only an address. */
function expectFound(given: string, { bareId }: Person, plans: readonly ErasurePlan[]): void {
  const holding = plans.filter(({ streams }) =>
    streams.some(
      ({ records, cleared, mentions, snapshots }) =>
        records + cleared + snapshots + (bareId ? 0 : mentions) > 0,
    ),
  );
  if (holding.length === 0) throw nobodyIs(given);
  const sources = new Set(holding.map(({ archive }) => archive.state.content.source));
  if (bareId && sources.size > 1)
    throw new ConfigError(
      `"${given}" is an id in ${[...sources].join(" and in ")}, where it may be several people's, so nothing is erased. Give only the files of the service that you mean.`,
    );
}
