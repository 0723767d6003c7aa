// Keeps secrets out of what a source says, and out of the state that is stored beside the data.
import { scryptSync } from "node:crypto";
import { isObject, type JsonObject, jsonIn, mapStrings } from "@gapless/core";
import { stringsIn } from "../connection/fields.ts";

const MASK = "****";
/** A shorter value turns up by chance inside other words and numbers. */
const SHORTEST_INSIDE_WORDS = 6;
/** Text that matches a value of this length is that value, and no coincidence. */
const SHORTEST_UNMISTAKABLE = 12;

/** Text in pieces, with a name in the place of each secret. */
export type Sealed = (string | { secret: string })[];

interface Secret {
  value: string;
  /** The config field that has it, if the spec marks that as secret. */
  field: string | undefined;
  digest?: string;
}

const inJson = (text: string): string => JSON.stringify(text).slice(1, -1);
const inUrl = (text: string): string => encodeURIComponent(text.toWellFormed());
/** Where both spell a value alike, the last one names it. */
const STORED_FORMS = { url: inUrl, json: inJson };

export class KnownSecrets {
  /** The latest comes last. */
  readonly #secrets = new Map<string, Secret>();

  add(value: string, field?: string): void {
    if (value.trim() === "") return;
    const known = this.#secrets.get(value);
    this.#secrets.delete(value);
    this.#secrets.set(value, { value, field: field ?? known?.field });
  }

  mask(text: string): string {
    const pattern = this.#pattern(1);
    return pattern ? text.replace(pattern, MASK) : text;
  }

  /** A short secret could be one of a schema's own words, and is left. */
  maskSchema(schema: JsonObject): JsonObject {
    const pattern = this.#pattern(SHORTEST_UNMISTAKABLE);
    const masked = pattern && mapStrings(schema, (text) => text.replace(pattern, MASK));
    return isObject(masked) ? masked : schema;
  }

  /** JSON text without its secrets. */
  seal(json: string): Sealed {
    const found = new Map(
      this.#storedForms()
        .filter(({ text }) => json.includes(text))
        .map(({ text, name }) => [text, { secret: name() }]),
    );
    if (found.size === 0) return [json];
    const pieces = json.split(
      new RegExp(
        `(${longestFirst([...found.keys()])
          .map(literally)
          .join("|")})`,
      ),
    );
    return pieces.map((piece) => found.get(piece) ?? piece);
  }

  /** The text again, unless one of its secrets is no longer known. */
  unseal(sealed: Sealed): string | undefined {
    const forms = this.#storedForms();
    const pieces = sealed.map((piece) =>
      typeof piece === "string" ? piece : forms.findLast(({ name }) => name() === piece.secret)?.text,
    );
    return pieces.includes(undefined) ? undefined : pieces.join("");
  }

  #storedForms(): { text: string; name(): string }[] {
    return [...this.#secrets.values()]
      .filter(({ value }) => value.length >= SHORTEST_INSIDE_WORDS)
      .flatMap((secret) =>
        Object.entries(STORED_FORMS).map(([form, spell]) => ({
          text: spell(secret.value),
          name: () => `${form} ${nameOf(secret)}`,
        })),
      );
  }

  #pattern(shortest: number): RegExp | undefined {
    const spellings = [...this.#secrets.keys()]
      .flatMap(spellingsOf)
      .filter(({ length }) => length >= shortest);
    const patterns = longestFirst([...new Set(spellings)]).map((text) =>
      text.length < SHORTEST_INSIDE_WORDS
        ? `(?<![a-zA-Z0-9])${literally(text)}(?![a-zA-Z0-9])`
        : literally(text),
    );
    return patterns.length > 0 ? new RegExp(patterns.join("|"), "g") : undefined;
  }
}

/** A credential goes by its field, so that a state outlives a new token. Any other value must come back the same. */
function nameOf(secret: Secret): string {
  if (secret.field && secret.value.length >= SHORTEST_UNMISTAKABLE) return `field ${secret.field}`;
  // A slow hash, because it may be of a password.
  secret.digest ??= scryptSync(secret.value, "gapless state", 12).toString("hex");
  return `scrypt ${secret.digest}`;
}

/** The ways in which programs print a value, and the parts of a key file, which they print one by one. */
function spellingsOf(value: string): string[] {
  const parts = [value, ...stringsIn(jsonIn(value))];
  const pieces = parts.flatMap((part) => [part, ...part.split(/\r?\n/)]);
  const wholes = [value, value.trim(), ...pieces.filter(({ length }) => length >= SHORTEST_UNMISTAKABLE)];
  const hex = (character: string): string => character.charCodeAt(0).toString(16).padStart(4, "0");
  return wholes.flatMap((text) => [
    text,
    inJson(text),
    inJson(inJson(text)),
    inUrl(text),
    new URLSearchParams({ "": text }).toString().slice(1),
    // Python's json.dumps and repr.
    inJson(text).replace(/[^ -~]/g, (character) => `\\u${hex(character)}`),
    inJson(text).replaceAll('\\"', '"'),
    inJson(text).replaceAll('\\"', '"').replaceAll("'", "\\'"),
    ...inBase64(text),
  ]);
}

/** As in a Basic header, where it can start at any of the three bytes of a group. */
function inBase64(text: string): string[] {
  const bytes = Buffer.from(text);
  return [0, 1, 2]
    .map((start) => bytes.subarray(start, bytes.length - ((bytes.length - start) % 3)).toString("base64"))
    .filter(({ length }) => length >= SHORTEST_INSIDE_WORDS);
}

const literally = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
const longestFirst = (texts: string[]): string[] => texts.sort((a, b) => b.length - a.length);
