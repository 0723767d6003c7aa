import { ConfigError } from "../errors.ts";
import type { StreamState } from "../state/state.ts";
import type { StreamRun } from "./stream-run.ts";

/** Resolves to the account that is signed in. Another account's state would hide this one's history. */
export async function checkAccount(run: StreamRun, saved: StreamState): Promise<string | undefined> {
  const account = await run.account();
  if (saved.account === undefined || saved.account === account) return account;
  const advice = run.ifAccountRenamed?.(saved.account, String(account));
  throw new ConfigError(
    `The saved state belongs to the account ${saved.account}, but these credentials are for ${account}. ` +
      `Use that account's credentials, or clear the state to start a new archive.${advice ? ` ${advice}` : ""}`,
  );
}
