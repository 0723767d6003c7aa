// Google's failures, read by reason: the status alone misleads, since a 403 is usually just the quota.
import {
  ConfigError,
  isObject,
  messageOf,
  Refusal,
  retryAfterMs,
  SystemError,
  TransientError,
  type Verdict,
} from "@gapless/core";
import * as z from "zod";

const SignInBody = z.object({ error: z.string(), error_description: z.string().default("") });
const ApiBody = z.object({
  error: z
    .object({
      code: z.number().optional(),
      message: z.string().default(""),
      status: z.string().optional(),
      errors: z.array(z.object({ reason: z.string().optional() })).default([]),
      details: z.array(z.object({ reason: z.string().optional() })).default([]),
    })
    // A proxy may answer in JSON too, and its 404 must not pass for a deletion.
    .refine(({ code, status, errors, details }) => code || status || errors.length + details.length > 0),
});

/** Newer answers may carry only these names. */
const NEWER_REASONS: Record<string, string> = {
  ACCESS_TOKEN_SCOPE_INSUFFICIENT: "insufficientPermissions",
  FAILED_PRECONDITION: "failedPrecondition",
  NOT_FOUND: "notFound",
  RATE_LIMIT_EXCEEDED: "rateLimitExceeded",
  RESOURCE_EXHAUSTED: "rateLimitExceeded",
  SERVICE_DISABLED: "accessNotConfigured",
};

const RATE_LIMITS = ["rateLimitExceeded", "userRateLimitExceeded", "quotaExceeded"];
/** These concern the OAuth client, whichever user the request was for. */
const OF_THE_CLIENT = ["invalid_client", "deleted_client", "disabled_client"];
const PRECONDITION_RETRIES = 4;
export const SIGN_IN = "sign-in";

export interface Attempt {
  /** The API's name in the Cloud console. */
  api: string;
  label: string;
  scope: string;
  /** Whom a service account acts for. */
  user: string | undefined;
  byServiceAccount: boolean;
  /** An earlier request for this user and scope has succeeded, so the set-up is not to blame. */
  isUserServed: boolean;
}

/** Takes the place of the SDK's error, which holds the whole request, secrets included. */
export class GoogleError extends Error {
  /** Absent where no answer came. */
  readonly status: number | undefined;
  /** Empty where the answer was not Google's own, such as a proxy's. */
  readonly reason: string = "";
  readonly retryAfterMs: number | undefined;
  readonly attempt: Attempt;

  constructor(sdkError: unknown, attempt: Attempt, serviceTime: number = Date.now()) {
    super(messageOf(sdkError).slice(0, 200));
    this.attempt = attempt;
    const response = isObject(sdkError) && isObject(sdkError.response) ? sdkError.response : {};
    this.status = typeof response.status === "number" ? response.status : undefined;
    const ofSignIn = attempt.label === SIGN_IN ? SignInBody.safeParse(response.data).data : undefined;
    const body = ApiBody.safeParse(response.data).data;
    if (ofSignIn) {
      this.reason = ofSignIn.error;
      this.message = ofSignIn.error_description || ofSignIn.error;
    } else if (body) {
      const { errors, details, status, message } = body.error;
      const newer = [...details.map((detail) => detail.reason), status].map(
        (name) => NEWER_REASONS[name ?? ""],
      );
      this.reason = errors[0]?.reason ?? newer.find(Boolean) ?? status ?? "unknown";
      this.message = message;
    } else if (this.status !== undefined && this.status >= 300) {
      this.message = describeForeign(this.status, response.headers);
    }
    const namedTime = /Retry after (\d{4}-[\d-]+T[\d:.]+Z)/.exec(this.message)?.[1];
    const namedWaitMs = Date.parse(namedTime ?? "") - serviceTime;
    this.retryAfterMs = Number.isNaN(namedWaitMs)
      ? retryAfterMs(headerOf(response.headers, "retry-after"))
      : Math.max(0, namedWaitMs);
  }
}

/** Google's own servers fail without a body too, but they refuse a request only in JSON. */
function describeForeign(status: number, headers: unknown): string {
  if (status >= 500 || status === 429) return `HTTP ${status}`;
  const [type, server] = ["content-type", "server"].map((name) => headerOf(headers, name)?.split(";")[0]);
  const origin = server ? ` from the server "${server}"` : "";
  return `HTTP ${status}, ${type ?? "no body"}${origin}: not the API's own answer, so a proxy or firewall may have blocked the request`;
}

/** Whether Google itself, and not something on the way, answered with one of these statuses. */
export function googleAnswered(error: unknown, ...statuses: number[]): error is GoogleError {
  return error instanceof GoogleError && error.reason !== "" && statuses.includes(error.status ?? 0);
}

export function classify(error: unknown, failures: number): Verdict {
  if (!(error instanceof GoogleError)) return { action: "fail" };
  const { status = 0, reason, attempt } = error;
  if (reason === "dailyLimitExceeded") {
    throw new TransientError(
      `The Cloud project has used up its daily quota for the ${attempt.api}. Progress is kept; ` +
        "run again tomorrow, or raise the quota under APIs & Services.",
    );
  }
  if (status === 429 || RATE_LIMITS.includes(reason)) return { action: "wait", afterMs: error.retryAfterMs };
  if (reason === "" || status === 408 || status >= 500)
    return { action: "retry", afterMs: error.retryAfterMs };
  // Gmail gives this answer at random, and also for good: for one mail, or for a user without a mailbox.
  const mayPass = attempt.isUserServed || failures < PRECONDITION_RETRIES;
  if (reason === "failedPrecondition" && !hasNoMailbox(error) && mayPass) return { action: "retry" };
  const ofUser = userProblem(error);
  // One user who has left must not stop the others.
  if (ofUser) return { action: attempt.user || attempt.isUserServed ? "skip" : "config", message: ofUser };
  const ofSetUp = setUpProblem(error);
  if (!ofSetUp) return { action: "fail" };
  const { api, label, user } = attempt;
  // Other requests of this user work, so this costs only what it was for.
  if (attempt.isUserServed && label !== SIGN_IN && !lacksSearch(error))
    throw new SystemError(`The ${api} refused ${label} ("${error.message}"). If it refuses all: ${ofSetUp}`);
  if (!user || OF_THE_CLIENT.includes(reason)) return { action: "config", message: ofSetUp };
  // Google has many wordings for a user who may not sign in, and uses them for a wrong set-up too.
  const message =
    label === SIGN_IN
      ? `Google refused to sign in as ${user} ("${error.message}"). Check that this user is active. If no user can sign in: ${ofSetUp}`
      : `The ${api} refused ${user} ("${error.message}"). If it refuses every user: ${ofSetUp}`;
  return { action: "skip", message };
}

/** For a 401 that a new token did not cure. */
export function tokenRejected({ attempt, message }: GoogleError): Error {
  const { api, label, user, isUserServed } = attempt;
  const problem =
    `The ${api} rejects even a fresh access token for ${label}${user ? ` of ${user}` : ""} ("${message}"). ` +
    "Check that the account is not suspended, then authorise again.";
  if (user) return new Refusal(problem);
  return isUserServed ? new SystemError(problem) : new ConfigError(problem);
}

/** For an answer that the caller had no use for. */
export function unexpected(error: unknown): unknown {
  if (!(error instanceof GoogleError)) return error;
  const { api, label, user = "the signed-in account" } = error.attempt;
  if (error.status === 403)
    return new Refusal(`The ${api} withholds ${label} from ${user} ("${error.message}").`);
  return new SystemError(`The ${api} refused ${label}: ${error.message} (${error.status} ${error.reason})`);
}

function hasNoMailbox(error: GoogleError): boolean {
  return /service not enabled/i.test(error.message);
}

/** The scope gmail.metadata can read a profile, but neither search nor fetch whole mail. */
function lacksSearch(error: GoogleError): boolean {
  return /^metadata scope/i.test(error.message);
}

function userProblem({ reason, message, attempt }: GoogleError): string | undefined {
  const { api, user = "the signed-in account" } = attempt;
  if (reason === "invalid_grant" && attempt.user && /email|user|account has been/i.test(message)) {
    return `Google does not know the user ${user} ("${message}"). Correct or remove it in credentials.users.`;
  }
  if (reason === "failedPrecondition" || reason === "notACalendarUser") {
    return (
      `The ${api} is not available to ${user} ("${message}"). ` +
      "Turn the service on for that user in the Workspace Admin console, or read another account."
    );
  }
  if (reason === "domainPolicy") {
    return (
      `A Workspace policy keeps apps from using the ${api} for ${user}. ` +
      "Ask an administrator to trust this app under Security > API controls."
    );
  }
  return undefined;
}

function setUpProblem(error: GoogleError): string | undefined {
  const { message, attempt } = error;
  const reason = lacksSearch(error) ? "insufficientPermissions" : error.reason;
  const { api, scope, byServiceAccount } = attempt;
  const delegate =
    `The service account has not been granted the scope ${scope}. A Workspace super admin must add it to ` +
    "the account's client ID under Security > API controls > Domain-wide delegation.";
  switch (reason) {
    case "accessNotConfigured":
      return (
        `The ${api} is disabled in the Cloud project that these credentials belong to. ` +
        "Enable it under APIs & Services > Library, wait a minute and run again."
      );
    case "insufficientPermissions":
      return byServiceAccount
        ? delegate
        : `The refresh token lacks the scope ${scope}. Authorise again with that scope ticked, and use the new token.`;
    case "invalid_grant":
      return byServiceAccount
        ? `Google rejected the service account's key ("${message}"). Create a new key, and check this machine's clock.`
        : "The refresh token has expired or was revoked. Authorise again and put the new token in the config. " +
            "Tokens of an app in Testing expire after seven days: publish the app to keep them.";
    case "unauthorized_client":
    case "access_denied":
      return byServiceAccount
        ? delegate
        : "The refresh token was issued to another OAuth client. Authorise again with this client_id.";
    case "invalid_client":
    case "deleted_client":
    case "disabled_client":
      return (
        `Google does not accept the client ("${message}"). ` +
        "Copy client_id and client_secret again from APIs & Services > Credentials."
      );
    default:
      return attempt.label === SIGN_IN
        ? `Google refused to sign in: ${message} (${reason}). Check the credentials, or authorise again.`
        : undefined;
  }
}

export function headerOf(headers: unknown, name: string): string | undefined {
  // The SDK's Headers class is not always the global one.
  const value: unknown =
    isObject(headers) && typeof headers.get === "function" ? headers.get(name) : undefined;
  return typeof value === "string" ? value : undefined;
}
