import {
  type AccessToken,
  ConfigError,
  codeOf,
  expectShape,
  isObject,
  type JsonObject,
  MalformedAnswer,
  once,
  type PageSize,
  Refusal,
  RenewableToken,
  type RequestPolicy,
  type SourceContext,
  StaleToken,
  SystemError,
  serviceOrigin,
} from "@gapless/core";
import type { Client } from "@notionhq/client";
import * as z from "zod";
import type { Config } from "./config.ts";
import { answerBehind, classify, NotionFailure, type Subject } from "./errors.ts";

// Airbyte's record shapes follow this version. From 2026-12-01, rows come without their properties unless asked.
const NOTION_VERSION = "2025-09-03";
export const LARGEST_PAGE = 100;

const sdk = once(() => import("./sdk.ts"));
const Tokens = z.object({ access_token: z.string(), refresh_token: z.string().nullish() });

/** A page of a list. Its results are checked one by one, so that an odd one fails no page. */
export const List = z
  .object({
    results: z.array(z.unknown()),
    has_more: z.boolean(),
    next_cursor: z.string().nullish(),
    request_status: z.object({ type: z.string() }).nullish(),
  })
  .refine((page) => !page.has_more || page.next_cursor, "has more but no cursor");

export function cursorAfter({ has_more, next_cursor }: z.input<typeof List>): string | undefined {
  return (has_more && next_cursor) || undefined;
}

/** The listing ends at Notion's cap of 10,000 results. Any of its pages may say so. */
export function isIncomplete(page: z.input<typeof List>): boolean {
  return page.request_status?.type === "incomplete";
}

export interface Request {
  path: string;
  /** Makes it a POST. */
  body?: JsonObject;
  query?: Record<string, string>;
  /** Makes it a request for a page of a list. */
  page?: { cursor: string | undefined; size: PageSize };
  subject: Subject;
}

/** Calls Notion through its SDK, under core's request policy. */
export class NotionApi {
  readonly #context: SourceContext;
  readonly #policy: RequestPolicy;
  readonly #origin = serviceOrigin("https://api.notion.com");
  readonly #credentials: Config["credentials"];
  readonly #token: RenewableToken;

  constructor(credentials: Config["credentials"], context: SourceContext) {
    this.#context = context;
    this.#credentials = { ...credentials };
    this.#policy = context.requests({
      name: "Notion",
      classify,
      requestQuota: { units: 180, perMs: 60_000 },
    });
    const value = "token" in credentials ? credentials.token : credentials.access_token;
    if (!/^[\x21-\x7e]+$/.test(value)) {
      throw new ConfigError("The Notion token holds a space or a special character. Copy it again.");
    }
    this.#token = new RenewableToken({ value }, () => this.#rotate());
  }

  async call<Shape extends z.ZodType>(request: Request, shape: Shape): Promise<z.input<Shape>> {
    const { path, body, query, page, subject } = request;
    // Notion does not say when a token expires.
    const isExpiry = (error: unknown): boolean =>
      "refresh_token" in this.#credentials &&
      error instanceof ConfigError &&
      answerBehind(error)?.status === 401;
    const send = (token: () => string): Promise<z.input<Shape>> =>
      this.#send({ subject, size: page?.size }, shape, (client) => {
        const paging = page && {
          page_size: page.size.current,
          ...(page.cursor && { start_cursor: page.cursor }),
        };
        return client.request(
          body
            ? { method: "post", path, auth: token(), query, body: { ...body, ...paging } }
            : { method: "get", path, auth: token(), query: { ...query, ...paging } },
        );
      });
    try {
      return await this.#token.use(send, isExpiry);
    } catch (error) {
      if (codeOf(error) === "notionhq_client_invalid_path_parameter") {
        throw new Refusal(`Skipped ${subject.name}: Notion's SDK cannot ask for it.`);
      }
      if (!(error instanceof NotionFailure)) throw error;
      if (error.isAboutCursor) throw new StaleToken(`Notion refused its own cursor for ${subject.name}`);
      throw new SystemError(
        `Notion refused the request for ${subject.name} (${error.message}: ${error.body.message.slice(0, 200)}). Please report this.`,
      );
    }
  }

  async #send<Shape extends z.ZodType>(
    { subject, size }: { subject: Subject; size?: PageSize | undefined },
    shape: Shape,
    call: (client: Client) => Promise<unknown>,
  ): Promise<z.input<Shape>> {
    const { Client } = await sdk();
    return this.#policy.send({ label: subject.name, size }, async (signal) => {
      const client = new Client({
        baseUrl: this.#origin,
        notionVersion: NOTION_VERSION,
        retry: false,
        // The policy's own timeout comes first.
        timeoutMs: 600_000,
        logger: () => {},
        fetch: async (url, init) => {
          const response = await fetch(url, { ...(init as RequestInit), signal });
          this.#context.observeDate(response.headers.get("date"));
          if (response.ok) return response;
          throw new NotionFailure(response, await response.text(), subject);
        },
      });
      const answer = await call(client).catch((error: unknown) => {
        throw error instanceof SyntaxError ? new MalformedAnswer("the answer is not JSON") : error;
      });
      return expectShape(shape, answer);
    });
  }

  async #rotate(): Promise<AccessToken> {
    const credentials = this.#credentials;
    if (!("client_id" in credentials)) throw new SystemError("An integration token cannot be refreshed.");
    const { client_id, client_secret, refresh_token = "" } = credentials;
    const tokens = await this.#send({ subject: { name: "the token refresh" } }, Tokens, (client) =>
      client.oauth.token({ client_id, client_secret, grant_type: "refresh_token", refresh_token }),
    );
    const renewed = {
      access_token: tokens.access_token,
      refresh_token: tokens.refresh_token ?? refresh_token,
    };
    Object.assign(credentials, renewed);
    for (const secret of Object.values(renewed)) this.#context.addSecret(secret);
    this.#context.saveConfig((saved) => ({
      ...saved,
      credentials: { ...(isObject(saved.credentials) ? saved.credentials : {}), ...renewed },
    }));
    return { value: renewed.access_token };
  }
}
