import * as z from "zod";
import { ConfigError } from "../errors.ts";
import { retryAfterMs } from "./backoff.ts";
import { serviceOrigin } from "./origin.ts";
import { PageSize } from "./page-size.ts";
import {
  expectShape,
  MalformedAnswer,
  type RequestOptions,
  type RequestPolicy,
  type ServiceRules,
  type Verdict,
} from "./policy.ts";
import { type AccessToken, RenewableToken } from "./token.ts";

export interface OAuth2Refresh {
  /** A path on the service, or a whole address. */
  tokenUrl: string;
  clientId: string;
  clientSecret: string;
  refreshToken: string;
  /** Called at once when the service hands out a new refresh token. Save it with `context.saveConfig`. */
  onRotate?(refreshToken: string): void;
}

export type HttpAuth = { token: string } | { username: string; password: string } | OAuth2Refresh;

export interface HttpService extends Omit<ServiceRules, "classify"> {
  origin: string;
  auth: HttpAuth;
  headers?: Record<string, string>;
  /** Overrules the usual reading of a failed answer. */
  classify?(error: HttpError): Verdict | undefined;
}

/** A value may be the request's `size`, which is then halved while the request keeps failing. */
export type Query = Record<string, string | number | boolean | PageSize | undefined>;

/** What the client needs of a source's context. */
interface SourceContext {
  requests(rules: ServiceRules): RequestPolicy;
  addSecret(value: string | undefined): void;
  observeDate(header: string | null | undefined): void;
}

export class HttpError extends Error {
  readonly status: number;
  readonly headers: Headers;
  readonly body: string;
  readonly path: string;

  constructor(response: Response, body: string) {
    super(`HTTP ${response.status}`);
    this.status = response.status;
    this.headers = response.headers;
    this.body = body;
    this.path = URL.parse(response.url)?.pathname ?? "";
  }
}

const TokenAnswer = z.object({
  access_token: z.string(),
  expires_in: z.coerce.number().nullish(),
  refresh_token: z.string().nullish(),
});

/** Builds a path in which each value stays one segment: path`/projects/${id}/notes`. */
export function path(parts: TemplateStringsArray, ...values: (string | number | bigint)[]): string {
  const segments = values.map((value) => encodeURIComponent(String(value)));
  // No escape keeps a URL parser from resolving these.
  const dots = segments.find((segment) => segment === "." || segment === "..");
  if (dots) throw new ConfigError(`"${dots}" cannot be used as a name or id. Check the config.`);
  return String.raw(parts, ...segments);
}

/** A JSON client for a service that has no SDK. Every request goes through the request policy. */
export class HttpClient {
  readonly #service: HttpService;
  readonly #context: SourceContext;
  readonly #origin: string;
  readonly #policy: RequestPolicy;
  readonly #token: RenewableToken | undefined;

  constructor(service: HttpService, context: SourceContext) {
    this.#service = service;
    this.#context = context;
    this.#origin = serviceOrigin(service.origin);
    this.#policy = context.requests({ ...service, classify: (error) => this.#classify(error) });
    if ("refreshToken" in service.auth) {
      const oauth = { ...service.auth };
      this.#token = new RenewableToken(undefined, () => this.#refresh(oauth));
    }
  }

  get<Shape extends z.ZodType>(route: string, shape: Shape, query: Query = {}): Promise<z.input<Shape>> {
    const given = Object.entries(query).filter(([, value]) => value !== undefined);
    const target = (): string => {
      const search = new URLSearchParams(
        given.map(([name, value]): [string, string] => [
          name,
          String(value instanceof PageSize ? value.current : value),
        ]),
      );
      return search.size > 0 ? `${route}?${search}` : route;
    };
    const size = Object.values(query).find((value) => value instanceof PageSize);
    return this.#authorised({ label: route, size }, target, shape, {});
  }

  post<Shape extends z.ZodType>(route: string, shape: Shape, json: unknown): Promise<z.input<Shape>> {
    const headers = { "content-type": "application/json" };
    return this.#authorised({ label: route }, () => route, shape, {
      method: "POST",
      body: JSON.stringify(json),
      headers,
    });
  }

  #authorised<Shape extends z.ZodType>(
    request: RequestOptions,
    target: () => string,
    shape: Shape,
    init: { method?: string; body?: string; headers?: Record<string, string> },
  ): Promise<z.input<Shape>> {
    const send = (authorization: () => string): Promise<z.input<Shape>> =>
      this.#policy.send(request, (signal) => {
        const headers = { ...this.#service.headers, ...init.headers, authorization: authorization() };
        return this.#fetch(`${this.#origin}${target()}`, shape, { ...init, headers, signal });
      });
    const { auth } = this.#service;
    if (this.#token) return this.#token.use((token) => send(() => `Bearer ${token()}`), isUnauthorised);
    const fixed = "username" in auth ? btoaUtf8(`${auth.username}:${auth.password}`) : undefined;
    this.#context.addSecret(fixed);
    return send(() => ("token" in auth ? `Bearer ${auth.token}` : `Basic ${fixed}`));
  }

  async #fetch<Shape extends z.ZodType>(
    url: string,
    shape: Shape,
    init: RequestInit,
  ): Promise<z.input<Shape>> {
    const response = await fetch(url, init);
    const body = await response.text();
    this.#context.observeDate(response.headers.get("date"));
    if (!response.ok) throw new HttpError(response, body);
    let answer: unknown;
    try {
      answer = JSON.parse(body);
    } catch {
      throw new MalformedAnswer("the answer is not JSON");
    }
    return expectShape(shape, answer);
  }

  async #refresh(oauth: OAuth2Refresh): Promise<AccessToken> {
    const url = new URL(oauth.tokenUrl, this.#origin);
    const body = new URLSearchParams({
      grant_type: "refresh_token",
      client_id: oauth.clientId,
      client_secret: oauth.clientSecret,
      refresh_token: oauth.refreshToken,
    });
    const answer = await this.#policy.send({ label: "the token refresh", lane: "token" }, (signal) =>
      this.#fetch(`${serviceOrigin(url.origin)}${url.pathname}`, TokenAnswer, {
        method: "POST",
        body,
        signal,
      }).catch((error: unknown) => {
        if (!(error instanceof HttpError && (error.status === 400 || error.status === 401))) throw error;
        throw new ConfigError(
          `${this.#service.name} refused the refresh token. Check the client id and secret, or authorise again for a new token.`,
        );
      }),
    );
    this.#context.addSecret(answer.access_token);
    if (answer.refresh_token && answer.refresh_token !== oauth.refreshToken) {
      oauth.refreshToken = answer.refresh_token;
      this.#context.addSecret(answer.refresh_token);
      oauth.onRotate?.(answer.refresh_token);
    }
    const lifetime = Number(answer.expires_in) * 1000;
    return { value: answer.access_token, expiresAt: lifetime > 0 ? Date.now() + lifetime : undefined };
  }

  #classify(error: unknown): Verdict {
    if (!(error instanceof HttpError)) return { action: "retry" };
    const { name } = this.#service;
    const { status } = error;
    const overruled = this.#service.classify?.(error);
    if (overruled) return overruled;
    const afterMs = retryAfterMs(error.headers.get("retry-after"));
    if (status === 429) return { action: "wait", afterMs };
    if (status === 408 || status >= 500) return { action: "retry", afterMs };
    if (status === 401) {
      return {
        action: "config",
        message: `${name} refused the credentials. Check them, or create new ones.`,
      };
    }
    if (status === 403 || status === 404) {
      return {
        action: "skip",
        message: `${name} answered ${status} for ${error.path}. Check that it exists and that these credentials may read it.`,
      };
    }
    return { action: "fail" };
  }
}

function isUnauthorised(error: unknown): boolean {
  return error instanceof ConfigError && error.cause instanceof HttpError && error.cause.status === 401;
}

function btoaUtf8(text: string): string {
  return Buffer.from(text).toString("base64");
}
