// Says whom `--person` means, or why it means nobody or several.
import { type Account, identify, type Person, type Searched } from "@gapless/archive";
import { ConfigError } from "@gapless/core";

const LONGEST_NAME = 320;
const MOST_LISTED = 10;

export async function whoIs(given: string, searched: readonly Searched[]): Promise<Person> {
  const found = await identify(given, searched);
  if (!("several" in found)) return found;
  const listed = found.several.slice(0, MOST_LISTED).map(accountText);
  const more = found.several.length > MOST_LISTED ? `; and ${found.several.length - MOST_LISTED} more` : "";
  throw new ConfigError(
    `"${given}" matches several people, so nothing is erased: ${listed.join("; ")}${more}. Give --person the id of the one that you mean, and repeat it for each account of theirs.`,
  );
}

/** Takes the address out of `Name <address>`, as a mail program copies it. */
export function tidied(typed: string): string {
  const given = (/<([^<>\s]+@[^<>\s]+)>\s*$/.exec(typed.slice(-LONGEST_NAME))?.[1] ?? typed)
    .trim()
    .replace(/^mailto:/i, "");
  if (given.replace(/^@/, "") !== "" && given.length <= LONGEST_NAME) return given;
  throw new ConfigError(`--person takes an address or an id, of up to ${LONGEST_NAME} characters.`);
}

export function nobodyIs(given: string): ConfigError {
  return new ConfigError(
    `"${given}" matches nobody, so nothing is erased. Check its spelling. Where an archive has no addresses, give the person's id, which the view all_people of "gapless query" shows.`,
  );
}

export function personText({ addresses, accounts, bareId }: Person): string {
  const withIds = accounts.filter(({ id }) => !addresses.includes(id.toLowerCase()));
  const parts = [
    ...addresses,
    ...withIds.map((account) => accountText({ ...account, addresses: new Set() })),
  ];
  return bareId ?? parts.join("; ");
}

function accountText({ source, id, names, addresses }: Account): string {
  const details = [...names.values().take(1), ...addresses].join(", ");
  return `${id} in ${source}${details ? ` (${details})` : ""}`;
}
