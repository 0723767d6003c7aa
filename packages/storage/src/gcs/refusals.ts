import { isObject, jsonIn, messageOf } from "@gapless/core";
import * as z from "zod";
import type { Answer } from "./exchange.ts";

/** Each is also the end of the name of the permission that it needs. */
export type Action =
  `objects.${"create" | "get" | "list" | "delete"}` | `multipartUploads.${"create" | "abort"}`;

/** An error status, shaped like the SDK's errors so that one rule reads both. */
export class HttpError extends Error {
  readonly response: { status: number; headers: Headers };
  /** The XML API's name for the error. */
  readonly reason: string;

  constructor({ status, headers }: Answer, message: string, reason = "") {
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

export interface RefusedRequest {
  action: Action;
  bucket: string;
  /** The addresses of the store's root and of the object. */
  root: string;
  object: string;
}

const LONGEST_REASON = 1000;
const BAD_KEY = /^(InvalidAccessKeyId|SignatureDoesNotMatch|InvalidSecurity)$/;
const TOKEN_REFUSED = /invalid_(grant|client|target|rapt)|unauthorized_client|disabled_client/;
const PASSING = /^(BadDigest|RequestTimeout|IncompleteBody)$/;
const MISSING_PERMISSION = /(?:does not have |Permission ['"]?)(storage\.(?:objects|multipartUploads)\.\w+)/i;

/** Refusals that no storage role cures, by the words in which Google gives them. */
const CURES: readonly [RegExp, string][] = [
  [
    /\bKMS\b/,
    "See that the bucket's Cloud KMS key is enabled, and let Cloud Storage's service agent use it: gcloud storage service-agent --authorize-cmek=KEY.",
  ],
  [
    /\bscopes?\b/i,
    "The token's access scopes do not allow this. Give the machine or node pool the scope cloud-platform or devstorage.read_write, or use a key.",
  ],
  [
    /organization's policy|VPC Service Controls|vpcServiceControls/i,
    "Ask whoever manages the organisation's policies and service perimeters to allow this machine.",
  ],
  [/requester pays/i, "Turn Requester Pays off for the bucket, or choose another."],
  [/\bbilling\b/i, "Enable billing for the bucket's project."],
  [
    /\b(retention|hold)\b/i,
    "The bucket's retention policy or a hold protects the object. Lift it, or choose another bucket.",
  ],
];

/** What the user must do, beside Google's own reason. Undefined for a fault that may pass. */
export function adviceOn(
  error: unknown,
  { action, bucket, root, object }: RefusedRequest,
): string | undefined {
  const status = statusOf(error) ?? 0;
  const code = error instanceof HttpError ? error.reason : "";
  const said = [code, plainText(messageOf(error))].filter(Boolean).join(": ");
  if (BAD_KEY.test(code)) {
    return `Cloud Storage refused the HMAC key (${said}). Check hmac_key_access_id and hmac_key_secret, and that the key is active.`;
  }
  if (code === "RequestTimeTooSkewed")
    return `Cloud Storage refused this machine's time (${said}). Set its clock.`;
  if (status === 401 || TOKEN_REFUSED.test(said)) {
    return `Google refused the credentials (${said}). Check that the key still exists and that the clock is right, or sign in again.`;
  }
  if (status < 400 || status >= 500 || status === 408 || status === 429 || PASSING.test(code))
    return undefined;
  const permission = MISSING_PERMISSION.exec(said)?.[1];
  if (permission) {
    return `These credentials lack the permission ${permission} on ${root} (${said}). Grant them the role Storage Object User (roles/storage.objectUser) on the bucket.`;
  }
  const cure = CURES.find(([words]) => words.test(said))?.[1];
  if (status === 404 && !cure) {
    return `The bucket "${bucket}" does not exist (${said}). Check gcs_bucket_name, or create the bucket.`;
  }
  return `Cloud Storage refused storage.${action} of ${object} (${said}). ${cure ?? "Check the path, the bucket's settings, and any proxy on the way."}`;
}

const ErrorAnswer = z.object({ error: z.object({ message: z.string() }) });

/** Why the JSON API refused. */
export function reasonIn({ body }: Answer): string {
  const text = String(body);
  return plainText(ErrorAnswer.safeParse(jsonIn(text)).data?.error.message ?? text);
}

/** A gateway or a proxy refuses with a web page. */
export function plainText(reason: string): string {
  return reason
    .slice(0, 100_000)
    .replace(/<(style|script)\b.*?<\/\1>|<[^<>]*>/gis, " ")
    .replace(/\s+/g, " ")
    .trim()
    .slice(0, LONGEST_REASON);
}
