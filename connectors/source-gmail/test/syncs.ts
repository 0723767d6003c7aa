// A mailbox, and a series of syncs of it that hand on their state.
import { catalogOf, latestStates, runConnector } from "@gapless/testkit";
import { googleScope } from "@gapless/testkit/google";
import { expect, onTestFinished } from "vitest";
import { startGmail } from "./stand-in/index.ts";

export const idsOf = (items) => items.map(({ id }) => id).sort();
export const isFullFetch = ({ path, query }) =>
  /\/messages\/\w+$/.test(path) && query.get("format") === "full";

export async function syncs(streams = ["messages_details"], config = {}) {
  const gmail = await startGmail();
  onTestFinished(gmail.close);
  const saved = { state: [] };
  const attempt = async (changes = {}, env = {}) => {
    const unitsBefore = gmail.quota.spent;
    const requestsBefore = gmail.server.requests.length;
    const run = await runConnector("source-gmail", "read", {
      config: { ...gmail.config, ...config, ...changes },
      env: { ...gmail.env, ...env },
      catalog: catalogOf(streams),
      state: saved.state,
    });
    saved.state = latestStates([...saved.state, ...run.states]);
    const requests = gmail.server.requests.slice(requestsBefore);
    return Object.assign(run, {
      requests,
      units: gmail.quota.spent - unitsBefore,
      fetches: requests.filter(isFullFetch).length,
    });
  };
  const sync = async (changes = {}) => {
    const run = await attempt(changes);
    expect([run.errors, run.exitCode]).toEqual([[], 0]);
    return run;
  };
  /** The records of each sync, up to the first that is not full. */
  const batches = async (size, changes = {}) => {
    const all = [];
    do all.push((await sync({ ...changes, max_records_per_sync: size })).records());
    while (all.at(-1).length >= size);
    return all;
  };
  /** Has a service account read these users' mailboxes. */
  const actFor = (users) => {
    const service_account_info = gmail.accounts.createServiceAccount([googleScope("gmail.readonly")]);
    gmail.config.credentials = { auth_type: "Service", service_account_info, users };
  };
  return { ...gmail, actFor, saved, attempt, sync, batches };
}
