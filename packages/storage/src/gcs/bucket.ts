import { ConfigError, isObject, messageOf, RequestPolicy, retryAfterMs, type Verdict } from "@gapless/core";
import { confined } from "../store.ts";

/** Each is also the end of the name of the permission that it needs. */
export type Action =
  `objects.${"create" | "get" | "list" | "delete"}` | `multipartUploads.${"create" | "abort"}`;

/** An error status, shaped like the SDK's errors so that one rule reads both. */
export class HttpError extends Error {
  readonly response: { status: number; headers: Headers };
  /** The XML API's name for the error. */
  readonly reason: string;

  constructor({ status, headers }: Response, message: string, reason = "") {
    super(message || `status ${status}`);
    this.response = { status, headers };
    this.reason = reason;
  }
}

export function statusOf(error: unknown): number | undefined {
  if (!isObject(error)) return undefined;
  const status = isObject(error.response) ? error.response.status : (error.status ?? error.code);
  return typeof status === "number" ? status : undefined;
}

/** Turns the statuses that a caller expects into undefined. */
export async function unless<T>(statuses: readonly number[], answer: Promise<T>): Promise<T | undefined> {
  try {
    return await answer;
  } catch (error) {
    const missingBucket = error instanceof HttpError && error.reason === "NoSuchBucket";
    if (statuses.includes(statusOf(error) ?? 0) && !missingBucket) return undefined;
    throw error;
  }
}

const BAD_KEY = /^(InvalidAccessKeyId|SignatureDoesNotMatch|InvalidSecurity)$/;
const TOKEN_REFUSED = /invalid_(grant|client|target|rapt)|unauthorized_client|disabled_client/;

/** What both APIs share: the bucket's address, and how its requests are retried and their failures explained. */
export class Bucket {
  readonly name: string;
  /** Empty, or ends in a slash. */
  readonly root: string;
  readonly origin: string;
  readonly isEmulated: boolean;
  readonly #policy: RequestPolicy;

  constructor(name: string, root: string, patienceMs: number | undefined) {
    const emulator = emulatorOrigin();
    this.name = name;
    this.root = root;
    this.origin = emulator ?? "https://storage.googleapis.com";
    this.isEmulated = emulator !== undefined;
    this.#policy = new RequestPolicy({ name: "Cloud Storage", classify: retryVerdict }, { patienceMs });
  }

  objectName(key: string): string {
    return this.root + confined(key);
  }

  address(key: string): string {
    return `gs://${this.name}/${this.root}${key}`;
  }

  send<T>(action: Action, key: string, call: (signal: AbortSignal) => Promise<T>): Promise<T> {
    return this.#policy.send({ label: `${action} of ${this.address(key)}` }, async (signal) => {
      try {
        return await call(signal);
      } catch (error) {
        const advice = this.#advise(error, action, key);
        throw advice ? new ConfigError(advice) : error;
      }
    });
  }

  /** Undefined for a fault that may pass. */
  #advise(error: unknown, action: Action, key: string): string | undefined {
    const status = statusOf(error);
    const said = messageOf(error).slice(0, 400);
    const reason = error instanceof HttpError ? error.reason : "";
    if (BAD_KEY.test(reason)) {
      return `Cloud Storage refused the HMAC key (${reason}). Check hmac_key_access_id and hmac_key_secret, and that the key is active.`;
    }
    if (reason === "RequestTimeTooSkewed") return "Cloud Storage refused this machine's time. Set its clock.";
    if (status === 401 || TOKEN_REFUSED.test(said)) {
      return `Google refused the credentials (${said}). Check that the key still exists and that the clock is right, or sign in again.`;
    }
    if (status === undefined || status < 400 || status >= 500 || status === 408 || status === 429)
      return undefined;
    if (/^(BadDigest|RequestTimeout|IncompleteBody)$/.test(reason)) return undefined;
    if (status === 404) {
      return `The bucket "${this.name}" does not exist. Check gcs_bucket_name, or create the bucket.`;
    }
    if (status !== 403 || /retention|hold|billing/i.test(said)) {
      return `Cloud Storage refused ${action} of ${this.address(key)} (${said}). Check the path and the bucket's settings.`;
    }
    return `These credentials lack the permission storage.${action} on ${this.address("")}. Grant them the role Storage Object User (roles/storage.objectUser) on the bucket.`;
  }
}

function retryVerdict(error: unknown): Verdict {
  const headers = isObject(error) && isObject(error.response) ? error.response.headers : undefined;
  // The SDK's headers are of another class than fetch's.
  const retryAfter =
    isObject(headers) && typeof headers.get === "function" ? headers.get("retry-after") : null;
  return { action: "retry", afterMs: retryAfterMs(retryAfter) };
}

function emulatorOrigin(): string | undefined {
  const host = process.env.STORAGE_EMULATOR_HOST?.trim();
  if (!host) return undefined;
  const url = URL.parse(host.includes("://") ? host : `http://${host}`);
  if (url?.protocol === "http:" || url?.protocol === "https:") return url.origin;
  throw new ConfigError(
    "STORAGE_EMULATOR_HOST is not an origin. Write it like http://127.0.0.1:4443, or unset it.",
  );
}
