import { retryAfterMs, type Verdict } from "@gapless/core";
import * as z from "zod";

/** What a request reads, for messages. */
export interface Subject {
  name: string;
  /** The switch under the integration's Capabilities that allows it. */
  capability?: "Read comments" | "Read user information";
}

const Body = z.object({
  code: z.string().default(""),
  error: z.string().optional(),
  message: z.string().default(""),
  additional_data: z.object({ rate_limit_reason: z.string().optional() }).optional().catch(undefined),
});

/** A request that Notion, or a gateway before it, answered with an error status. */
export class NotionFailure extends Error {
  readonly status: number;
  readonly body: z.output<typeof Body>;
  /** False where something on the way answered, so that the status says nothing of Notion. */
  readonly isOwn: boolean;
  readonly isPage: boolean;
  readonly retryAfter: string | null;
  readonly subject: Subject;

  constructor(response: Response, text: string, subject: Subject) {
    const body = parseBody(text);
    const isOwn = Boolean(body.code || body.error);
    super(`HTTP ${response.status}${isOwn ? ` ${body.code}` : whereFrom(response)}`.trim());
    this.isOwn = isOwn;
    this.isPage = response.headers.get("content-type")?.includes("html") === true;
    this.status = response.status;
    this.body = body;
    this.retryAfter = response.headers.get("retry-after");
    this.subject = subject;
  }

  get isAboutCursor(): boolean {
    return this.status === 400 && /start_cursor/.test(this.body.message);
  }
}

function whereFrom({ status, headers }: Response): string {
  const ray = headers.get("cf-ray")?.slice(0, 60);
  if (status >= 500 || status === 429 || headers.has("x-notion-request-id")) return "";
  return `: the request was blocked before it reached Notion${ray ? `, cf-ray ${ray}` : ""}`;
}

/** What Notion answered, where that is why a request gave nothing. */
export function answerBehind(error: unknown): NotionFailure | undefined {
  return error instanceof Error && error.cause instanceof NotionFailure ? error.cause : undefined;
}

function parseBody(text: string): z.output<typeof Body> {
  try {
    return Body.parse(JSON.parse(text));
  } catch {
    return Body.parse({});
  }
}

const SETTINGS = "https://www.notion.so/profile/integrations";

export function classify(error: unknown): Verdict {
  // The SDK passes on fetch's own error when the network fails.
  if (error instanceof TypeError && error.cause) return { action: "retry" };
  if (!(error instanceof NotionFailure)) return { action: "fail" };
  const { status, body, subject } = error;
  const afterMs = retryAfterMs(error.retryAfter);
  const config = (message: string): Verdict => ({ action: "config", message });
  if (body.additional_data?.rate_limit_reason === "public_api_request_blocked") {
    return config(
      "Notion has blocked this integration's requests, and waiting does not help. Contact Notion's support.",
    );
  }
  if (status === 429 || status === 529) return { action: "wait", afterMs };
  if (status === 408 || status === 409 || status >= 500) return { action: "retry", afterMs };
  if ([body.code, body.error].some((code) => code === "invalid_grant" || code === "invalid_client")) {
    return config(
      "Notion refused the refresh token. Check the client ID and secret, or authorise the integration again.",
    );
  }
  if (status === 401 && !error.isPage)
    return config(
      `Notion refused the token: it is wrong, revoked or expired. Copy a valid one from ${SETTINGS}.`,
    );
  if (!error.isOwn) return { action: "retry", afterMs };
  if (body.code === "restricted_resource") {
    return config(
      `The integration may not read ${subject.name}. Turn on "${subject.capability ?? "Read content"}" under its Capabilities at ${SETTINGS}, or leave the stream out.`,
    );
  }
  if (status === 404) {
    return {
      action: "skip",
      message: `Skipped ${subject.name}: it is gone, or not shared with the integration.`,
    };
  }
  if (status === 400 && /not supported|unsupported|does not contain any data sources/i.test(body.message)) {
    return { action: "skip", message: `Skipped ${subject.name}: ${body.message.slice(0, 200)}` };
  }
  return { action: "fail" };
}
