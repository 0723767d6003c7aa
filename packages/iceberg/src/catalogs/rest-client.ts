// Requests to a REST catalog: its address, its token, and what each kind of refusal means.
import {
  type AccessToken,
  ConfigError,
  fetchText,
  isObject,
  jsonIn,
  MalformedAnswer,
  RenewableToken,
  RequestPolicy,
  retryAfterMs,
  type TextAnswer,
  type Verdict,
} from "@gapless/core";
import { parseExactly, printExactly } from "../metadata/json.ts";

export type Action =
  | "read the catalog"
  | "create the namespace"
  | "read the table"
  | "create the table"
  | "commit to the table"
  | "drop the table";

/** What sets one REST catalog apart from another. */
export interface RestService {
  /** In messages. */
  name: string;
  /** Without `/v1`. */
  uri: string;
  /** What to ask for, in turn, until the server knows one. */
  warehouses: readonly (string | undefined)[];
  /** For a server that names none. */
  prefix?: string | undefined;
  headers: Record<string, string>;
  signIn?: ((signal: AbortSignal) => Promise<AccessToken>) | undefined;
  /** A sentence each. */
  signInAdvice: string;
  privilegeAdvice(action: Action): string;
  dropsColumnsFirst: boolean;
}

export interface RestRequest {
  action: Action;
  /** What the action is done to, in messages. */
  subject: string;
  method: "GET" | "POST" | "DELETE";
  /** After `/v1/`. */
  path: string;
  body?: object;
}

/** An answer whose status is no success. */
export class CatalogError extends Error {
  readonly status: number;
  readonly retryAfterMs: number | undefined;

  constructor({ status, headers, text }: TextAnswer) {
    super(
      `HTTP ${status}: ${reasonIn(text)
        .replace(/<[^>]*>/g, " ")
        .replace(/\s+/g, " ")
        .trim()
        .slice(0, 500)}`,
    );
    this.status = status;
    this.retryAfterMs = retryAfterMs(headers.get("retry-after"));
  }
}

/** A request that must not be repeated failed in a way that leaves open whether it took effect. */
export class InDoubt extends Error {}

const TOKEN_EXPIRED = [401, 419];

export function hasStatus(error: unknown, ...statuses: number[]): error is CatalogError {
  return error instanceof CatalogError && statuses.includes(error.status);
}

/** Catalogs answer `{error: {message}}`, and token services `{error, error_description}`. */
function reasonIn(text: string): string {
  const body = jsonIn(text);
  if (!isObject(body)) return text;
  return String(isObject(body.error) ? body.error.message : (body.error_description ?? body.error ?? text));
}

function classify(error: unknown): Verdict {
  if (error instanceof InDoubt) return { action: "fail" };
  if (!(error instanceof CatalogError)) return { action: "retry" };
  if (error.status === 429) return { action: "wait", afterMs: error.retryAfterMs };
  return error.status >= 500 || error.status === 408
    ? { action: "retry", afterMs: error.retryAfterMs }
    : { action: "fail" };
}

export class RestClient {
  readonly #service: RestService;
  readonly #policy: RequestPolicy;
  readonly #token: RenewableToken;

  constructor(service: RestService, patienceMs: number | undefined) {
    this.#service = service;
    this.#policy = new RequestPolicy({ name: service.name, classify }, { patienceMs });
    this.#token = new RenewableToken(undefined, () => this.#signIn());
  }

  /** Passing faults are retried. Of refusals, only those with an `expected` status are thrown as a CatalogError. */
  send(request: RestRequest, expected: number[] = []): Promise<unknown> {
    return this.#authorised(request, expected, (token, signal) => this.#exchange(request, token, signal));
  }

  /** The same for a request that may be sent again only if it surely had no effect. Throws InDoubt otherwise. */
  sendOnce(request: RestRequest, expected: number[]): Promise<unknown> {
    let doubt: string | undefined;
    return this.#authorised(request, expected, async (token, signal) => {
      if (doubt) throw new InDoubt(doubt);
      doubt = "no answer came";
      try {
        return await this.#exchange(request, token, signal);
      } catch (error) {
        if (error instanceof CatalogError)
          doubt = classify(error).action === "retry" ? error.message : undefined;
        throw error;
      }
    });
  }

  /** The error for a refusal that ends the run. */
  refusal({ action, subject }: Pick<RestRequest, "action" | "subject">, error: CatalogError): ConfigError {
    const { name, signInAdvice, privilegeAdvice } = this.#service;
    const advice = TOKEN_EXPIRED.includes(error.status)
      ? signInAdvice
      : error.status === 403
        ? privilegeAdvice(action)
        : `Check the catalog's ${action === "read the catalog" ? "address and name" : "settings and limits"}.`;
    return new ConfigError(`${name} refused to ${action} ${subject} (${error.message}). ${advice}`);
  }

  async #authorised(
    request: RestRequest,
    expected: number[],
    call: (token: string, signal: AbortSignal) => Promise<unknown>,
  ): Promise<unknown> {
    const label = `the request to ${request.action} ${request.subject}`;
    try {
      return await this.#token.use(
        (token) => this.#policy.send({ label }, (signal) => call(token(), signal)),
        (error) => hasStatus(error, ...TOKEN_EXPIRED),
      );
    } catch (error) {
      throw error instanceof CatalogError && !expected.includes(error.status)
        ? this.refusal(request, error)
        : error;
    }
  }

  async #exchange({ method, path, body }: RestRequest, token: string, signal: AbortSignal): Promise<unknown> {
    const headers = {
      ...this.#service.headers,
      accept: "application/json",
      ...(token && { authorization: `Bearer ${token}` }),
      ...(body && { "content-type": "application/json" }),
    };
    const url = `${this.#service.uri}/v1/${path}`;
    const answer = await fetchText(url, { method, headers, body: body && printExactly(body), signal });
    if (answer.status >= 300) throw new CatalogError(answer);
    try {
      return method === "DELETE" ? undefined : parseExactly(answer.text);
    } catch {
      throw new MalformedAnswer("the answer is not JSON");
    }
  }

  async #signIn(): Promise<AccessToken> {
    const { name, signIn, signInAdvice } = this.#service;
    try {
      return signIn ? await this.#policy.send({ label: "the sign-in" }, signIn) : { value: "" };
    } catch (error) {
      if (!(error instanceof CatalogError)) throw error;
      throw new ConfigError(`The sign-in to ${name} was refused (${error.message}). ${signInAdvice}`);
    }
  }
}
