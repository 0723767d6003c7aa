// Google's error answers, in the two shapes that it uses.
import type { StandInAnswer } from "../server.ts";

export function apiError(code: number, reason: string, message: string, domain = "global"): StandInAnswer {
  return { status: code, json: { error: { code, message, errors: [{ domain, reason, message }] } } };
}

export function tokenError(status: number, error: string, description: string): StandInAnswer {
  return { status, json: { error, error_description: description } };
}

export const googleErrors = {
  notFound: (): StandInAnswer => apiError(404, "notFound", "Requested entity was not found."),
  invalidArgument: (message: string): StandInAnswer => apiError(400, "invalidArgument", message),
  invalidCredentials: (): StandInAnswer => apiError(401, "authError", "Invalid Credentials"),
  missingScope: (): StandInAnswer =>
    apiError(403, "insufficientPermissions", "Request had insufficient authentication scopes."),
  apiDisabled: (title: string): StandInAnswer =>
    apiError(
      403,
      "accessNotConfigured",
      `${title} has not been used in project 1234 before or it is disabled.`,
      "usageLimits",
    ),
  quotaExceeded: (): StandInAnswer =>
    apiError(
      403,
      "rateLimitExceeded",
      "Quota exceeded for quota metric 'Queries' and limit 'Queries per minute per user'.",
      "usageLimits",
    ),
  dailyLimit: (): StandInAnswer => apiError(403, "dailyLimitExceeded", "Daily Limit Exceeded", "usageLimits"),
  tooConcurrent: (): StandInAnswer =>
    apiError(429, "rateLimitExceeded", "Too many concurrent requests for user"),
  /** The time is in the message only: there is no Retry-After header. */
  throttledUntil: (time: Date, status = 429): StandInAnswer =>
    apiError(status, "rateLimitExceeded", `User-rate limit exceeded.  Retry after ${time.toISOString()}`),
  failedPrecondition: (message = "Precondition check failed."): StandInAnswer =>
    apiError(400, "failedPrecondition", message),
  backendError: (): StandInAnswer => apiError(503, "backendError", "Backend Error"),
};
