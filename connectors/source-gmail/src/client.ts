// The mailboxes that the credentials reach.
import { ConfigError, type SourceContext, serviceOrigin } from "@gapless/core";
import { GoogleApi, Users } from "@gapless/google";
import type { Config } from "./config.ts";
import { Filter } from "./filter.ts";
import { GmailApi } from "./gmail-api.ts";
import type { Mailbox } from "./mailbox.ts";

export interface Gmail {
  config: Config;
  context: SourceContext;
  /** Those that can be read. The stream that asks sets the others aside. */
  mailboxes(): Promise<Mailbox[]>;
  probe(): Promise<unknown>;
  account(): Promise<string>;
  check(): Promise<void>;
}

const PROJECT_UNITS_PER_MINUTE = 1_200_000;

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

  async function open(user: string | undefined): Promise<Mailbox> {
    const api = new GmailApi({ google, users, user, context, messagePrice: config.quota_units_per_message });
    const profile = await api.profile();
    const id = profile.emailAddress.toLowerCase();
    const filter = new Filter(config, config.label_ids.some(Boolean) ? await api.labels() : []);
    for (const label of filter.unknownLabels) {
      const problem = `${id} has no label "${label}". Correct label_ids; the labels stream lists ids and names.`;
      // Among several mailboxes, some may well lack a label.
      if (google.users.length === 1) throw new ConfigError(problem);
      context.warn(problem);
    }
    return { id, name: id, scope: filter.scope, api, profile, filter, openedAt: context.serviceTime() };
  }

  const mailboxes = new Users(google, context, open);
  return {
    config,
    context,
    mailboxes: () => mailboxes.forStream(),
    probe: () => mailboxes.probe(({ api }) => api.profile()),
    account: async () =>
      credentials.kind === "user" ? ((await mailboxes.forStream())[0]?.id ?? "") : "a service account",
    async check() {
      // A search, since the narrower gmail.metadata scope can read the profile but not search.
      await Promise.all(
        google.users.map(async (user) => (await open(user)).api.search("messages", { q: "after:1" }, 1)),
      );
    },
  };
}
