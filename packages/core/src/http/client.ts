import type * as z from "zod";
import { SystemError } from "../errors.ts";
import { serviceOrigin } from "../requests/origin.ts";
import type { RequestPolicy, ServiceRules, Verdict } from "../requests/policy.ts";
import { type HttpAnswer, readAnswer } from "./answer.ts";
import { HttpError, usualVerdict } from "./errors.ts";
import { exchange } from "./exchange.ts";
import { bodyOf, type HttpRequest, type Query, sizeIn, withQuery } from "./request.ts";
import { type HttpAuth, type SignIn, signInWith } from "./sign-in.ts";

export interface HttpService extends Omit<ServiceRules, "classify"> {
  /** Such as https://api.example.com. GAPLESS_API_URL replaces all of it, so a prefix belongs in the routes. */
  origin: string;
  /** Left out for a service that is open to all. */
  auth?: HttpAuth;
  headers?: Record<string, string>;
  /** Overrules the usual reading of a failed answer. */
  classify?(error: HttpError): Verdict | undefined;
}

/** What the client needs of a source's context. */
interface SourceContext {
  requests(rules: ServiceRules): RequestPolicy;
  addSecret(value: string | undefined): void;
  observeDate(header: string | null | undefined): void;
}

/** A JSON client for a service that has no SDK. Every request goes through the request policy. */
export class HttpClient {
  readonly #service: HttpService;
  readonly #context: SourceContext;
  readonly #origin: string;
  readonly #policy: RequestPolicy;
  readonly #signIn: SignIn;

  constructor(service: HttpService, context: SourceContext) {
    this.#service = service;
    this.#context = context;
    this.#origin = serviceOrigin(service.origin);
    this.#policy = context.requests({ ...service, classify: (error) => this.#classify(error) });
    this.#signIn = signInWith(service.auth, {
      name: service.name,
      origin: this.#origin,
      policy: this.#policy,
      addSecret: (value) => context.addSecret(value),
    });
  }

  async get<Shape extends z.ZodType>(route: string, shape: Shape, query?: Query): Promise<z.input<Shape>> {
    return (await this.request(route, shape, { query })).body;
  }

  async post<Shape extends z.ZodType>(
    route: string,
    shape: Shape,
    json: unknown,
    query?: Query,
  ): Promise<z.input<Shape>> {
    return (await this.request(route, shape, { method: "POST", json, query })).body;
  }

  /** Any request, and its answer with the headers. `route` is a path, or a whole address on the service. */
  async request<Shape extends z.ZodType>(
    route: string,
    shape: Shape,
    request: HttpRequest = {},
  ): Promise<HttpAnswer<z.input<Shape>>> {
    const address = this.#addressOf(route);
    // The query is left out of messages, since a link may carry a key in it.
    const options = { label: address.pathname, size: sizeIn(request) };
    return this.#signIn((current) =>
      this.#policy.send(options, async (signal) => {
        const { query, headers } = current();
        const body = bodyOf(request);
        const response = await exchange({
          url: withQuery(address, request.query),
          method: request.method ?? (body ? "POST" : "GET"),
          body,
          credentials: { query, headers: { ...this.#service.headers, ...request.headers, ...headers } },
          signal,
        });
        this.#context.observeDate(response.headers.get("date"));
        return readAnswer(response, shape);
      }),
    );
  }

  /** A link in an answer is outside data, and must not lead the credentials to another host. */
  #addressOf(route: string): URL {
    const address = URL.parse(route) ?? URL.parse(this.#origin + route);
    const { origin } = new URL(this.#origin);
    if (address?.origin === origin) return address;
    throw new SystemError(
      `A request for ${this.#service.name} was not sent, since it would go to ${address?.origin ?? "no address"} and not to ${origin}. ` +
        'A route must start with "/", and a link must stay on the service.',
    );
  }

  #classify(error: unknown): Verdict {
    if (!(error instanceof HttpError)) return { action: "retry" };
    return this.#service.classify?.(error) ?? usualVerdict(error, this.#service.name);
  }
}
