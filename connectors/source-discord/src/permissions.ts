import { SystemError } from "@gapless/core";
import { type Channel, type Guild, isIdentified, Role } from "./answers.ts";

/** By the names that Discord's settings show. */
const BITS = {
  Administrator: 3n,
  "View Audit Log": 7n,
  "View Channel": 10n,
  "Read Message History": 16n,
  Connect: 20n,
  "Manage Threads": 34n,
} as const;

export type Permission = keyof typeof BITS;

const holds = (bits: bigint, permission: Permission): boolean => ((bits >> BITS[permission]) & 1n) === 1n;
const union = (sets: string[]): bigint => sets.reduce((all, bits) => all | BigInt(bits), 0n);

function permissionsOf(role: { id: string }): string {
  const permissions = Role.safeParse(role).data?.permissions;
  if (permissions === undefined)
    throw new SystemError(`Discord gave no readable permissions for the bot's role ${role.id}.`);
  return permissions;
}

/** What the bot may do in one server. Discord does not say: without history permission, a channel just looks empty. */
export class Permissions {
  readonly #base: bigint;
  readonly #isUnlimited: boolean;
  /** Whose overwrites apply, in order: everyone's, then all of the bot's roles together, then its own. */
  readonly #steps: string[][];

  constructor(guild: Guild, userId: string, roleIds: string[]) {
    const own = guild.roles.filter(isIdentified).filter(({ id }) => id === guild.id || roleIds.includes(id));
    this.#base = union(own.map(permissionsOf));
    this.#isUnlimited = guild.owner_id === userId || holds(this.#base, "Administrator");
    this.#steps = [[guild.id], roleIds.filter((id) => id !== guild.id), [userId]];
  }

  /** For a thread, give its parent. */
  allow(permission: Permission, channel?: Channel): boolean {
    const bits = this.#steps.reduce((before, ids) => {
      const overwrites = channel?.permission_overwrites?.filter(({ id }) => ids.includes(id)) ?? [];
      return (
        (before & ~union(overwrites.map(({ deny }) => deny))) | union(overwrites.map(({ allow }) => allow))
      );
    }, this.#base);
    return this.#isUnlimited || holds(bits, permission);
  }
}
