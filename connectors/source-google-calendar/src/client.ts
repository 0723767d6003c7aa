// The users and calendars that the credentials reach.
import { once, type SourceContext, serviceOrigin } from "@gapless/core";
import { GoogleApi, Users } from "@gapless/google";
import { CalendarApi } from "./calendar-api.ts";
import { type Calendar, choose, type User, widestOf } from "./choice.ts";
import type { Config } from "./config.ts";

export interface Client {
  config: Config;
  warn(message: string): void;
  users: Users<User>;
  /** The chosen calendars, each once however many users have it. The stream that asks sets aside what is missing. */
  calendars(): Promise<Calendar[]>;
  account(): Promise<string>;
  check(): Promise<unknown>;
}

const PROJECT_REQUESTS_PER_MINUTE = 10_000;

export async function connect(config: Config, context: SourceContext): Promise<Client> {
  const { calendar } = await import("./sdk.ts");
  const sdk = calendar({ version: "v3", rootUrl: serviceOrigin("https://www.googleapis.com") });
  const { credentials, quota_requests_per_minute: unitsPerMinute } = config;
  const google = new GoogleApi(
    {
      name: "Google Calendar API",
      credentials,
      unitsPerMinute,
      projectUnitsPerMinute: PROJECT_REQUESTS_PER_MINUTE,
      concurrency: 5,
    },
    context,
  );

  async function open(user: string | undefined): Promise<User> {
    const api = new CalendarApi(google, sdk, user, context);
    const entries = await api.calendarList();
    return { address: user ?? entries.find(({ primary }) => primary)?.id ?? null, api, entries };
  }

  const chosen = [...config.calendar_ids, config.calendarid ?? ""].filter(Boolean);
  const users = new Users(google, context, open);
  const choices = once(async () => {
    return choose(chosen, await users.readable(), { context, isEveryUser: await users.areAllReadable() });
  });
  return {
    config,
    warn: (message) => context.warn(message),
    users,
    async calendars() {
      await users.forStream();
      return widestOf(context.succeeded(await choices()).flat());
    },
    account: async () =>
      credentials.kind === "user"
        ? ((await users.forStream())[0]?.address ?? "a Google user")
        : "a service account",
    // Outside a stream, any user or calendar that is missing is an error.
    async check() {
      await users.forStream();
      context.succeeded(await choices());
    },
  };
}
