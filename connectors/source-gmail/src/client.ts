// The mailboxes that the credentials reach.
import {
  ConfigError,
  once,
  SharedAnswers,
  type SourceContext,
  SystemError,
  serviceOrigin,
} from "@gapless/core";
import { AddressChanges, type Checked, GoogleApi, Users } from "@gapless/google";
import type { Label } from "./answers.ts";
import type { Config } from "./config.ts";
import { Access } from "./fetching/access.ts";
import { Fetcher } from "./fetching/fetcher.ts";
import { Filter } from "./filter.ts";
import { GmailApi } from "./gmail-api.ts";
import { findUnindexed, type Mailbox } from "./mailbox.ts";
import { dependenciesOf } from "./query.ts";
import { followLabels, lostToQuery } from "./renamed-labels.ts";

export interface Gmail {
  config: Config;
  context: SourceContext;
  /** Those that can be read. The stream that asks sets the others aside. */
  mailboxes(): Promise<Mailbox[]>;
  /** Warns of the first few things of a kind by name, and then once of all the others. */
  warnOfEach(message: string, ofTheRest: string): void;
  probe(): Promise<unknown>;
  account(): Promise<string>;
  check(): Promise<void>;
}

const PROJECT_UNITS_PER_MINUTE = 1_200_000;
const MOST_WARNINGS_OF_A_KIND = 5;

export async function connect(config: Config, context: SourceContext): Promise<Gmail> {
  const { gmail } = await import("./sdk.ts");
  const { users } = gmail({ version: "v1", rootUrl: serviceOrigin("https://gmail.googleapis.com") });
  const { credentials, quota_units_per_minute: unitsPerMinute, num_workers: concurrency } = config;
  const google = new GoogleApi(
    {
      name: "Gmail API",
      credentials,
      unitsPerMinute,
      projectUnitsPerMinute: PROJECT_UNITS_PER_MINUTE,
      concurrency,
    },
    context,
  );

  const addresses = new AddressChanges(config.address_changes);
  const kept = new SharedAnswers();
  const warnings = new Map<string, number>();

  async function open(user: string | undefined, { isCheck = false } = {}): Promise<Mailbox> {
    const api = new GmailApi({ google, users, user, context, messagePrice: config.quota_units_per_message });
    const answer = await api.profile();
    const profile = { ...answer, emailAddress: answer.emailAddress ?? user };
    if (!profile.emailAddress) throw new SystemError("Gmail's profile does not say whose mailbox this is.");
    const id = addresses.claim(profile.emailAddress.toLowerCase());
    const labels = (await labelsFor(config, api))?.items;
    const labelled = { context, config, mailbox: id, labels: labels ?? [] };
    const filter = new Filter(config, labels, followLabels(labelled));
    if (filter.unknownLabels.length > 0) {
      const problem = noLabel(id, filter.unknownLabels);
      // Among several mailboxes some may well lack a label, and a deleted label must not stop the others.
      if (google.users.length > 1) context.warn(problem);
      else if (isCheck || filter.labelIds?.length === 0) throw new ConfigError(problem);
    }
    const [fetcher, access] = [new Fetcher(api, user ?? id, kept), new Access(api, id)];
    const unindexed = once(() => findUnindexed(api, filter));
    return {
      id,
      name: id,
      api,
      fetcher,
      access,
      profile,
      filter,
      lostToQuery: lostToQuery(labelled),
      unindexed,
      openedAt: context.serviceTime(),
    };
  }

  const isErased = (user: string | undefined): boolean =>
    user !== undefined && context.erasure?.isPerson(addresses.first(user)) === true;
  const wanted = google.users.filter((user) => !isErased(user));
  const mailboxes = new Users(google, context, open, wanted);
  return {
    config,
    context,
    async mailboxes() {
      // A signed-in user's own mailbox has to be opened to learn whose it is.
      const all = (await mailboxes.forStream()).filter(({ id }) => !isErased(id));
      leaveOutLabels(context, all);
      return all;
    },
    warnOfEach(message, ofTheRest) {
      const count = (warnings.get(ofTheRest) ?? 0) + 1;
      warnings.set(ofTheRest, count);
      context.warn(count > MOST_WARNINGS_OF_A_KIND ? ofTheRest : message);
    },
    probe: () => mailboxes.probe(({ api }) => api.profile()),
    account: async () =>
      credentials.kind === "user" ? ((await mailboxes.forStream())[0]?.id ?? "") : "a service account",
    async check() {
      // A search, since the narrower gmail.metadata scope can read the profile but not search.
      const checkOne = async (user: string | undefined): Promise<unknown> =>
        (await open(user, { isCheck: true })).api.search("messages", { q: "after:1" }, 1);
      await Promise.all(google.users.map(checkOne));
    },
  };
}

function noLabel(mailbox: string, labels: readonly string[]): string {
  const names = labels.slice(0, 20).map((label) => `"${label}"`);
  return `${mailbox} has no label ${names.join(", ")}. Correct label_ids; the labels stream lists ids and names.`;
}

/** A label that only some of the mailboxes lack leaves nothing unread. */
function leaveOutLabels(context: SourceContext, mailboxes: readonly Mailbox[]): void {
  const [first] = mailboxes;
  if (!first) return;
  for (const label of first.filter.unknownLabels)
    if (mailboxes.every(({ filter }) => filter.unknownLabels.includes(label)))
      context.leaveOut({ id: `"${label}" of label_ids` }, noLabel(first.id, [label]));
  for (const { id, lostToQuery } of mailboxes)
    for (const [label, cause] of lostToQuery)
      context.leaveOut({ id: `the label "${label}" of ${id}` }, cause);
}

async function labelsFor({ label_ids, query }: Config, api: GmailApi): Promise<Checked<Label> | undefined> {
  if (label_ids.some(Boolean)) return api.labels();
  // For a query they only show that one was renamed.
  return dependenciesOf(query).labelNames.length > 0 ? api.optional(api.labels) : undefined;
}
