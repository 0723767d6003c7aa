import { codeOf, retryAfterMs, type Verdict } from "@gapless/core";

/** A request that Slack answered with an error, by HTTP status or with `ok: false`. */
export class SlackFailure extends Error {
  readonly method: string;
  readonly subject: string;
  /** Slack's error code, or the HTTP status. */
  readonly code: string;
  readonly needed: string | undefined;
  readonly retryAfter: string | null | undefined;
  readonly isForOneChannel: boolean;

  constructor(failure: Omit<SlackFailure, keyof Error>) {
    super(/^\d+$/.test(failure.code) ? `HTTP ${failure.code}` : failure.code);
    this.method = failure.method;
    this.subject = failure.subject;
    this.code = failure.code;
    this.needed = failure.needed;
    this.retryAfter = failure.retryAfter;
    this.isForOneChannel = failure.isForOneChannel;
  }
}

const NEW_TOKEN = "Copy a valid token from OAuth & Permissions at https://api.slack.com/apps.";
const AUTHORISE_AGAIN = "Install the app again, and put the new tokens in the config.";
const CHECK_CLIENT = "Copy the client ID and secret from the app's Basic Information.";

const CONFIG_FIXES: Record<string, string> = {
  not_authed: NEW_TOKEN,
  invalid_auth: NEW_TOKEN,
  token_revoked: NEW_TOKEN,
  account_inactive: `Its user or app was removed from the workspace. ${NEW_TOKEN}`,
  token_expired: "The app rotates its tokens: use OAuth credentials with a refresh_token.",
  invalid_refresh_token: AUTHORISE_AGAIN,
  invalid_grant: AUTHORISE_AGAIN,
  invalid_client_id: CHECK_CLIENT,
  bad_client_secret: CHECK_CLIENT,
  not_allowed_token_type: "Use a bot token (xoxb-) or a user token (xoxp-).",
  no_permission: "Ask a workspace admin to approve the app.",
  accesslimited: "The workspace limits API access by network. Ask an admin to allow this address.",
  ekm_access_denied: "An admin has suspended access through key management. Ask them to restore it.",
  two_factor_setup_required: "Set up two-factor authentication for the token's user.",
  team_access_not_granted: "Install the app in that workspace, or correct team_id.",
  missing_argument: "For a token installed on a whole organisation, set team_id.",
};

const SKIP_REASONS: Record<string, string> = {
  not_in_channel: "the app is not a member. Invite it with /invite, or set join_channels",
  channel_not_found: "it is gone, or hidden from this token",
  channel_is_limited_access: "access to it is limited",
  is_archived: "it is archived, so the app cannot join it. A user token can read it",
  method_not_supported_for_channel_type: "the app cannot join it. Invite it with /invite",
  too_many_members: "it is full, so the app cannot join it",
  restricted_action: "the workspace does not allow it",
  access_denied: "the workspace does not allow it",
  thread_not_found: "the thread is gone",
  file_not_found: "the file is gone",
  file_deleted: "the file is gone",
  not_visible: "it is hidden from this token",
  user_not_found: "Slack does not know them",
  user_not_visible: "they are hidden from this token",
  bot_not_found: "Slack does not know it",
  plan_upgrade_required: "the workspace's plan does not include them",
  paid_teams_only: "the workspace's plan does not include them",
};

const PASSING = new Set(
  "internal_error fatal_error service_unavailable request_timeout team_added_to_org org_login_required fetch_members_failed".split(
    " ",
  ),
);

export function missingScope(scope: string): string {
  return `The Slack token lacks the scope ${scope}. Add it under OAuth & Permissions at https://api.slack.com/apps, then install the app again.`;
}

export function skipped(subject: string, code: string): string {
  return `Skipped ${subject} (${code}): ${SKIP_REASONS[code]}.`;
}

// In answer to a request for one channel, these may be true of that channel, or of its kind, alone.
const MAY_CONCERN_ONE_CHANNEL = new Set([
  "missing_scope",
  "no_permission",
  "ekm_access_denied",
  "team_access_not_granted",
]);
const SCOPES_OF_EVERY_SYNC = new Set(["channels:history", "channels:read"]);

function fixFor({ code, needed, method }: SlackFailure): string | undefined {
  if (code === "missing_scope") return missingScope(needed ?? `that ${method} needs`);
  return Object.hasOwn(CONFIG_FIXES, code)
    ? `Slack refused the credentials (${code}). ${CONFIG_FIXES[code]}`
    : undefined;
}

/** For a failure that `classify` leaves to the caller. */
export function describeUnhandled(failure: SlackFailure): string {
  return (
    fixFor(failure) ??
    `Slack answered ${failure.method} with "${failure.message}", which this connector does not expect. Run again; if it persists, please report it.`
  );
}

export function classify(error: unknown): Verdict {
  if (codeOf(error) === "slack_webapi_request_error") return { action: "retry" };
  if (!(error instanceof SlackFailure)) return { action: "fail" };
  const { code } = error;
  const afterMs = retryAfterMs(error.retryAfter);
  if (code === "429" || code === "ratelimited") return { action: "wait", afterMs };
  // A bare status is not Slack's own answer, but that of something on the way.
  if (PASSING.has(code) || /^\d+$/.test(code)) return { action: "retry", afterMs };
  if (
    error.isForOneChannel &&
    MAY_CONCERN_ONE_CHANNEL.has(code) &&
    !SCOPES_OF_EVERY_SYNC.has(error.needed ?? "")
  )
    return { action: "fail" };
  const fix = fixFor(error);
  if (fix) return { action: "config", message: fix };
  if (Object.hasOwn(SKIP_REASONS, code)) return { action: "skip", message: skipped(error.subject, code) };
  return { action: "fail" };
}
