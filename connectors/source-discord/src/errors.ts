import { ConfigError, retryAfterMs, type Verdict } from "@gapless/core";
import * as z from "zod";

const PORTAL = "https://discord.com/developers/applications";
const BLOCKED_BY_CLOUDFLARE = 40333;
const OVERLOADED = 130000;

const Body = z.object({
  code: z.number().optional(),
  message: z.string().optional(),
  retry_after: z.number().optional(),
  global: z.boolean().optional(),
});

/** A request that was answered with an error status. */
export class DiscordFailure extends Error {
  readonly subject: string;
  readonly status: number;
  readonly headers: Headers;
  /** Empty where something in front of Discord answered. */
  readonly body: z.output<typeof Body>;

  constructor(subject: string, { status, headers }: Response, text: string) {
    const body = readBody(text);
    const foreign = status < 500 && status !== 429 ? ", from something in front of Discord" : "";
    super(`HTTP ${status}${body.message ? `, ${body.message.slice(0, 100)}` : foreign}`);
    this.subject = subject;
    this.status = status;
    this.headers = headers;
    this.body = body;
  }
}

function readBody(text: string): z.output<typeof Body> {
  try {
    return Body.parse(JSON.parse(text));
  } catch {
    return {};
  }
}

export function missingIntent(intent: string, effect: string): ConfigError {
  return new ConfigError(
    `The ${intent} Intent is off, so Discord ${effect}. Turn it on under Bot > Privileged Gateway Intents at ${PORTAL}.`,
  );
}

export function classify(error: unknown): Verdict {
  // Anything else went wrong on the way: a reset, or a body that is cut short.
  if (!(error instanceof DiscordFailure)) return { action: "retry" };
  const { status, headers, body, subject, message } = error;
  // The header is rounded up to whole seconds.
  const afterMs = body.retry_after ? body.retry_after * 1000 : retryAfterMs(headers.get("retry-after"));
  if (status === 429) {
    // Without Discord's own body it is Cloudflare's ban, which is on the whole address.
    const everyLane = body.global === true || headers.has("x-ratelimit-global") || !body.message;
    return { action: "wait", afterMs, everyLane };
  }
  const isPage = headers.get("content-type")?.includes("html") === true;
  if (status === 401 && !isPage) {
    return {
      action: "config",
      message: `Discord refused the bot token. Make a new one under Bot > Reset Token at ${PORTAL}. A user's token or a client secret will not do.`,
    };
  }
  const isFromGateway = body.message === undefined || body.code === BLOCKED_BY_CLOUDFLARE;
  if (isFromGateway || status >= 500 || status === 408 || body.code === OVERLOADED)
    return { action: "retry", afterMs };
  if (status !== 403 && status !== 404) return { action: "fail" };
  const why = status === 403 ? "the bot may not read it. Check its role's permissions there" : "it is gone";
  return { action: "skip", message: `Skipped ${subject} (${message}): ${why}.` };
}
