// Makes a stand-in fail, whether or not it speaks HTTP.
import { isObject } from "@gapless/core";
import type { StandInRequest } from "../server.ts";
import type { Transcript } from "../transcript.ts";
import type { Breakable, Service } from "./subject.ts";

export const BRIEF_RETRIES: Record<string, string> = { GAPLESS_RETRY_SECONDS: "1" };

/** Answers the requests that `fails` picks with an internal error. Undefined mends the service. */
export function failRequests(
  service: Service,
  fails: ((request: StandInRequest) => boolean) | undefined,
): void {
  if (service.server) service.server.fault = (request) => (fails?.(request) ? 500 : undefined);
  else if (service.failRequests) service.failRequests(fails as ((request: unknown) => boolean) | undefined);
  else
    throw new Error(
      'The stand-in cannot be made to fail. Give it "server", or "failRequests" if it is not HTTP.',
    );
}

export function requestsOf({ id, concerns }: Breakable): (request: StandInRequest) => boolean {
  const mentions = ({ path, query, body }: StandInRequest): boolean =>
    [...path.split("/").map(decodeURIComponent), ...query.values()].includes(id) || body.includes(id);
  return concerns ?? mentions;
}

/** Whether `value` is the text, or has it anywhere within. */
export function holds(value: unknown, text: string): boolean {
  if (Array.isArray(value) || isObject(value)) return Object.values(value).some((part) => holds(part, text));
  return String(value) === text;
}

/** Every error and warning of a sync. */
export function complaintsOf({ errors, warnings }: Transcript): string[] {
  return [...errors.map(({ message }) => message), ...warnings];
}
