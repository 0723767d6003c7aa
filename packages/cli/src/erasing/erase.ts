// Carries out an erasure so that it is finished even if this run is killed.
import {
  type Archive,
  applyErasure,
  type ErasurePlan,
  eraseTraces,
  type Lease,
  planErasure,
  planForgettingAgain,
  type Unfinished,
} from "@gapless/archive";
import { ConfigError } from "@gapless/core";
import { People } from "@gapless/core/erasing";
import { discardCache } from "@gapless/reader";
import type { Connection } from "../connection/file.ts";
import { declaredBy } from "../source/declarations.ts";
import { discardStaging } from "../sync/staging.ts";
import { tell } from "../terminal.ts";
import { agedJudges } from "./ages.ts";

export function peopleDeclaredBy({ source }: Connection): People {
  const declared = declaredBy(source, "people.yaml", People);
  if (declared) return declared.content;
  throw new ConfigError(
    `${source.name} does not say which of its fields name a person, so nobody can be erased from its archive. A source that is built on Gapless says so in a people.yaml beside its program.`,
  );
}

export async function erase(
  connection: Connection,
  plan: ErasurePlan,
  lease: Lease,
  what: Unfinished,
): Promise<void> {
  await carryOut(connection, plan, lease, await noteErasure(plan.archive, lease, what));
}

export interface Noted {
  what: Unfinished;
  /** What an earlier run left unfinished, which stays so. */
  earlier: Unfinished | undefined;
}

/** From here on the erasure happens, whether this run or a later one carries it out. */
export async function noteErasure({ erasures }: Archive, lease: Lease, what: Unfinished): Promise<Noted> {
  const earlier = erasures.content.unfinished;
  erasures.content.unfinished = { ...earlier, ...what };
  await lease.prove();
  await erasures.save();
  return { what, earlier };
}

export async function carryOut(
  connection: Connection,
  plan: ErasurePlan,
  lease: Lease,
  { what, earlier }: Noted,
): Promise<void> {
  const { archive } = plan;
  const { store, erasures } = archive;
  await applyErasure(plan, lease);
  if (what.people) {
    await eraseTraces(archive, peopleDeclaredBy(connection));
    discardStaging(store);
  }
  // The count goes up first, so that an index which is begun from here on is not taken for an earlier one.
  erasures.content.count++;
  await erasures.save();
  await discardCache(store, () =>
    tell("Another gapless is reading this archive into the cache. Waiting for it."),
  );
  erasures.content.unfinished = earlier;
  await erasures.save();
}

/** For whoever has just taken the lease. Gives a sentence for each thing that could not be erased. */
export async function finishErasure(
  connection: Connection,
  archive: Archive,
  lease: Lease,
): Promise<string[]> {
  const { erasures } = archive;
  const { unfinished } = erasures.content;
  if (!unfinished) return [];
  const { people, older_than } = unfinished;
  const obstacles: string[] = [];
  async function finish(plan: ErasurePlan, what: Unfinished): Promise<void> {
    await erase(connection, plan, lease, what);
    obstacles.push(...plan.obstacles.map((sentence) => `An earlier erasure is not whole. ${sentence}`));
  }
  if (people) await finish(await planForgettingAgain(archive, peopleDeclaredBy(connection)), { people });
  if (older_than !== undefined)
    await finish(await planErasure(archive, await agedJudges(connection, archive, older_than)), {
      older_than,
    });
  erasures.content.unfinished = undefined;
  await erasures.save();
  return obstacles;
}
