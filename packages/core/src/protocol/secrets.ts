import { isObject, mapStrings } from "../json.ts";

const MASK = "****";
const SHORTEST_IN_MESSAGES = 6;
// A short secret may be an ordinary word, and masking it would corrupt the user's records.
const SHORTEST_IN_RECORDS = 12;

/** The values that must never be printed. */
export class Secrets {
  #plain: string[] = [];
  #asJson: string[] = [];

  add(secret: string | undefined): void {
    if (!secret || secret.length < SHORTEST_IN_MESSAGES || this.#plain.includes(secret)) return;
    this.#plain = [...new Set([...this.#plain, secret, encodeURIComponent(secret.toWellFormed())])];
    this.#plain.sort((a, b) => b.length - a.length);
    if (secret.length >= SHORTEST_IN_RECORDS) this.#asJson.push(JSON.stringify(secret).slice(1, -1));
    this.add(privateKeyIn(secret));
  }

  mask(text: string, shortest: number = SHORTEST_IN_MESSAGES): string {
    return this.#plain.reduce(
      (masked, secret) => (secret.length < shortest ? masked : masked.replaceAll(secret, MASK)),
      text,
    );
  }

  /** The JSON text of a record. The common case, no secret, costs one search per secret. */
  stringify(value: unknown): string {
    const text = JSON.stringify(value);
    if (!this.#asJson.some((secret) => text.includes(secret))) return text;
    return JSON.stringify(mapStrings(JSON.parse(text), (part) => this.mask(part, SHORTEST_IN_RECORDS)));
  }
}

function privateKeyIn(secret: string): string | undefined {
  if (!secret.startsWith("{")) return undefined;
  try {
    const key: unknown = JSON.parse(secret);
    return isObject(key) && typeof key.private_key === "string" ? key.private_key : undefined;
  } catch {
    return undefined;
  }
}
