import { fetchText, isObject, type JsonObject, type TextAnswer } from "@gapless/core";
import type { FetchFunction } from "@slack/web-api";

/**
 * The SDK's `fetch` for one request. The SDK copies every answer key by key for its debug log, even with
 * logging off, which took most of a sync's time. So it is shown the answer without its lists.
 */
export class Transport {
  answer: Omit<TextAnswer, "text"> | undefined;
  lists: JsonObject = {};
  /** The rest of the answer, if that is a JSON object. */
  envelope: JsonObject | undefined;
  readonly #signal: AbortSignal;

  constructor(signal: AbortSignal) {
    this.#signal = signal;
  }

  readonly fetch: FetchFunction = async (url, init) => {
    const body = typeof init?.body === "string" ? init.body : undefined;
    const { text, ...answer } = await fetchText(String(url), { ...init, body, signal: this.#signal });
    const { status, headers } = answer;
    const envelope = this.#withoutLists(text);
    this.answer = answer;
    return {
      ok: status === 200,
      status,
      statusText: "",
      url: String(url),
      headers: { get: (name) => headers.get(name) ?? null, entries: () => headers.entries() },
      text: async () => envelope,
      json: async () => JSON.parse(envelope),
      arrayBuffer: async () => new TextEncoder().encode(envelope).buffer,
    };
  };

  #withoutLists(text: string): string {
    let parsed: unknown;
    try {
      parsed = JSON.parse(text);
    } catch {
      return text;
    }
    if (!isObject(parsed)) return text;
    const entries = Object.entries(parsed);
    this.lists = Object.fromEntries(entries.filter(([, value]) => Array.isArray(value)));
    this.envelope = Object.fromEntries(entries.filter(([, value]) => !Array.isArray(value)));
    return JSON.stringify(this.envelope);
  }
}
