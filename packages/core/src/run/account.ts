import { isAlias, standsFor } from "../erasing/masking.ts";
import { ConfigError } from "../errors.ts";
import type { StreamRun } from "./stream-run.ts";

/**
 * The account that the command line's archive belongs to, whichever streams are read. It is empty for a new archive,
 * and undefined in a pipe or under Airbyte, where each stream has only its own state to go by.
 */
export function archiveAccount(): string | undefined {
  return process.env.GAPLESS_ACCOUNT;
}

/** Resolves to the account that is signed in. Another account's state would hide this one's history. */
export async function checkAccount(
  run: Pick<StreamRun, "account" | "ifAccountRenamed">,
  saved?: string,
): Promise<string | undefined> {
  const account = await run.account();
  const owner = [saved, archiveAccount() || undefined].find(
    (each) => each !== undefined && !standsFor(each, account),
  );
  if (owner === undefined) return account;
  const advice = isAlias(owner) ? undefined : run.ifAccountRenamed?.(owner, String(account));
  const fix = archiveAccount()
    ? 'give this connection a "to" of its own'
    : "clear the state to start a new archive";
  throw new ConfigError(
    `The saved state belongs to ${isAlias(owner) ? "an account that was erased" : `the account ${owner}`}, but these credentials are for ${account}. ` +
      `Use that account's credentials, or ${fix}.${advice ? ` ${advice}` : ""}`,
  );
}
