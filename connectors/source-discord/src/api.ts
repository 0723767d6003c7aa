import {
  ConfigError,
  expectShape,
  once,
  type PageSize,
  perSecond,
  type RequestPolicy,
  type SourceContext,
  SystemError,
  serviceOrigin,
} from "@gapless/core";
import type * as z from "zod";
import { classify, DiscordFailure } from "./errors.ts";

type Query = Record<string, string | number | bigint | boolean | undefined>;

export interface Call {
  route: `/${string}`;
  query?: Query;
  /** Names what is skipped if Discord refuses this request alone. */
  subject: string;
}

export interface PageCall extends Call {
  size: PageSize;
  /** The smallest `limit` that will do. */
  fewest?: number;
}

const sdk = once(() => import("./sdk.ts"));

const GLOBAL_REQUESTS_PER_SECOND = 50;
const RESET_MARGIN_MS = 20;
// The longest that a timer takes. Core's policy has the timeout that counts.
const NO_TIMEOUT_MS = 2 ** 31 - 1;

/** Calls Discord's REST API through its SDK, under core's request policy. */
export class DiscordApi {
  readonly #context: SourceContext;
  readonly #policy: RequestPolicy;
  readonly #url = `${serviceOrigin("https://discord.com")}/api`;
  readonly #token: string;
  /** The bucket that each kind of route was last counted in. Several can share one. */
  readonly #buckets = new Map<string, string>();

  constructor(typedToken: string, context: SourceContext) {
    this.#context = context;
    this.#token = typedToken.replace(/^Bot\s+/i, "");
    context.addSecret(this.#token);
    if (!/^[\x21-\x7e]+$/.test(this.#token)) {
      throw new ConfigError("The bot token holds a space or a special character. Copy it again.");
    }
    // One request at a time in a bucket, so that its headers are heard before the next is sent.
    const requestQuota = perSecond(GLOBAL_REQUESTS_PER_SECOND);
    this.#policy = context.requests({ name: "Discord", classify, requestQuota, concurrency: 1 });
  }

  get<Shape extends z.ZodType>(call: Call, shape: Shape): Promise<z.input<Shape>> {
    return this.#send(call, shape, () => call.query ?? {});
  }

  /** Also gives the `limit` that was answered, which is smaller if the request has been failing. */
  async getPage<Shape extends z.ZodType>(
    call: PageCall,
    shape: Shape,
  ): Promise<{ answer: z.input<Shape>; limit: number }> {
    const { size, fewest = 1 } = call;
    let limit = 0;
    const answer = await this.#send(call, shape, () => {
      limit = Math.max(fewest, size.current);
      return { limit, ...call.query };
    });
    return { answer, limit };
  }

  async #send<Shape extends z.ZodType>(
    call: Call & { size?: PageSize },
    shape: Shape,
    queryNow: () => Query,
  ): Promise<z.input<Shape>> {
    const { REST } = await sdk();
    const { route, size } = call;
    try {
      return await this.#policy.send({ label: route, lane: this.#laneOf(route), size }, async (signal) => {
        // An instance for each request has nothing queued, so that only core ever waits.
        const rest = new REST({
          api: this.#url,
          retries: 0,
          timeout: NO_TIMEOUT_MS,
          hashSweepInterval: 0,
          handlerSweepInterval: 0,
          makeRequest: (url, { headers }) => this.#fetch(call, url, { headers, signal } as RequestInit),
        });
        return expectShape(
          shape,
          await rest.setToken(this.#token).get(route, { query: searchOf(queryNow()) }),
        );
      });
    } catch (error) {
      if (!(error instanceof DiscordFailure)) throw error;
      throw new SystemError(
        `Discord answered ${route} with "${error.message}", which this connector does not expect. Run again; if it persists, please report it.`,
      );
    }
  }

  /** Failures are thrown from here: the SDK would repeat a 429 at once where only its body has the delay. */
  async #fetch({ route, subject }: Call, url: string, init: RequestInit): Promise<Response> {
    const lane = this.#laneOf(route);
    const response = await fetch(url, init);
    const { headers } = response;
    this.#context.observeDate(headers.get("date"));
    const bucket = headers.get("x-ratelimit-bucket");
    if (bucket) this.#buckets.set(kindOf(route), bucket);
    const resetMs = Number(headers.get("x-ratelimit-reset-after")) * 1000;
    if (headers.get("x-ratelimit-remaining") === "0" && resetMs > 0) {
      for (const each of [lane, this.#laneOf(route)]) this.#policy.pause(each, resetMs + RESET_MARGIN_MS);
    }
    if (!response.ok) throw new DiscordFailure(subject, response, await response.text());
    return response;
  }

  /** A bucket is counted for each channel or server on its own. */
  #laneOf(route: string): string {
    const kind = kindOf(route);
    return `${this.#buckets.get(kind) ?? kind} ${/\d+/.exec(route)?.[0] ?? ""}`;
  }
}

function searchOf(query: Query): URLSearchParams {
  const given = Object.entries(query).filter(([, value]) => value !== undefined);
  return new URLSearchParams(given.map(([name, value]): [string, string] => [name, String(value)]));
}

function kindOf(route: string): string {
  return route.replaceAll(/\d+/g, ":id");
}
