export type FailureType = "config_error" | "transient_error" | "system_error";

/** The user must act. The message names the cause and the fix. */
export class ConfigError extends Error {}

/** Trying again later may work: an outage, or a quota that is used up. */
export class TransientError extends Error {}

/** No request to the service succeeds. */
export class Outage extends TransientError {}

/** One request keeps failing while others succeed. It costs only what that request was for. */
export class RequestFailed extends TransientError {}

/** A rate limit holds some requests for longer than a sync waits. The others go on. */
export class RateLimited extends TransientError {}

/** A failure that is neither of those, but is understood, so it needs no stack trace. */
export class SystemError extends Error {}

/** The service withholds one partition or item. It is skipped with a warning and keeps its state. */
export class Refusal extends Error {}

/** The one to report for an item with several parts missing. A refusal is only a warning, so it must not hide a failure. */
export function gravest(errors: readonly unknown[]): unknown {
  return errors.find((error) => !(error instanceof Refusal)) ?? errors[0];
}

export interface Failure {
  message: string;
  failure_type: FailureType;
  stack_trace?: string;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a Node system error, such as ENOENT. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : undefined;
}

export function describeFailure(error: unknown): Failure {
  const message = messageOf(error);
  if (error instanceof ConfigError || error instanceof Refusal)
    return { message, failure_type: "config_error" };
  if (error instanceof TransientError) return { message, failure_type: "transient_error" };
  if (error instanceof SystemError) return { message, failure_type: "system_error" };
  return {
    message: `Unexpected error: ${message}. This is probably a bug in Gapless; please report it.`,
    failure_type: "system_error",
    ...(error instanceof Error && error.stack ? { stack_trace: error.stack } : {}),
  };
}
