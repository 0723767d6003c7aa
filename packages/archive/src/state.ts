// Whose archive this is, and how far its source has read. None of it is secret.
import { ConfigError, type JsonObject, jsonIn } from "@gapless/core";
import type { ObjectStore } from "@gapless/storage";
import * as z from "zod";
import { Document, type DocumentKind } from "./document.ts";
import { isObjectText, jsonText, memberAt, membersOf } from "./json-text.ts";

export interface SourceName {
  name: string;
  /** It comes with Gapless, and was given by its name. */
  isBuiltIn: boolean;
  program: { label: string };
}

const ForeignStream = z.object({
  name: z.string(),
  sync_mode: z.string(),
  /** Whether the next sync has a state to go on from. */
  has_state: z.boolean(),
  /** Of the last sync that selected it. It is "started" until that sync has ended. */
  status: z.string(),
  records: z.number(),
  /** When a sync that succeeded last read it to its end. */
  completed_at: z.string().optional(),
});
export type ForeignStream = z.output<typeof ForeignStream>;

const ForeignArchive = z.object({
  /** The acknowledged state as JSON text, in which numbers keep their digits. Secrets are cut out of it. */
  state: z.array(z.union([z.string(), z.object({ secret: z.string() })])).optional(),
  streams: z.array(ForeignStream),
});
export type ForeignArchive = z.output<typeof ForeignArchive>;

const Saved = z.object({
  format_version: z.literal(1),
  /** Its name at the first sync, by which the tables and the dataset go. */
  source: z.string(),
  /** For a source that is named by its path: its name and a digest of its spec at the last sync. */
  program: z.object({ name: z.string(), spec: z.string() }).optional(),
  /** Each stream's acknowledged state, as the JSON text of an object. */
  states: z.record(
    z.string(),
    z.union([z.custom<Buffer>(Buffer.isBuffer), z.record(z.string(), z.unknown()).transform(jsonText)]),
  ),
  /** Takes the place of `states` for a source that is not built on Gapless's core. */
  foreign: ForeignArchive.optional(),
  /** No record was emitted later, in epoch milliseconds. */
  latest_time: z.number().optional(),
  /** The `keep` for which the streams' states know of the archive's old threads. */
  keep: z.string().optional(),
  last_sync: z.object({ started_at: z.string(), outcome: z.string() }).optional(),
});

const STATE: DocumentKind<z.output<typeof Saved>> = {
  key: "_gapless/state.json",
  shape: Saved,
  ifDeleted:
    "No stored record is lost by that, but the next syncs read the whole history again and store it a second time.",
  asText: { read: withStatesAsText, write: jsonText },
};

function withStatesAsText(bytes: Buffer): unknown {
  const members = membersOf(bytes);
  const states = membersOf(members?.get("states"));
  if (!members || !states?.values().every(isObjectText)) return undefined;
  return Object.fromEntries(
    Array.from(members, ([key, text]) => [
      key,
      key === "states" ? Object.fromEntries(states) : jsonIn(String(text)),
    ]),
  );
}

/** One stream's state as an object, which is far larger than its text. */
export function stateIn(text: Buffer): JsonObject {
  return JSON.parse(String(text));
}

export type SavedState = Document<z.output<typeof Saved>>;

export async function readLastSync(store: ObjectStore): Promise<SavedState["content"]["last_sync"]> {
  return (await Document.open(store, STATE, { format_version: 1, source: "", states: {} })).content.last_sync;
}

/** One program that is named by its path cannot be told from another without running it, so a sync checks further. */
export async function openState(store: ObjectStore, source: SourceName): Promise<SavedState> {
  const empty: z.output<typeof Saved> = { format_version: 1, source: source.name, states: {} };
  const state = await Document.open(store, STATE, empty);
  const { source: owner, program, foreign } = state.content;
  const mayOwn = source.isBuiltIn ? owner === source.name && !foreign : owner === source.name || program;
  if (mayOwn) return state;
  throw anothersArchive(store, owner, source);
}

/** The service's name for the account, from the stream that was synced first. Empty where none is known yet. */
export function accountOf({ content }: SavedState): string {
  const accounts = Object.values(content.states).map((state) => jsonIn(String(memberAt(state, "account"))));
  return accounts.find((account) => typeof account === "string") ?? "";
}

export class AnothersArchive extends ConfigError {}

export function anothersArchive(
  store: ObjectStore,
  owner: string,
  { name, isBuiltIn, program }: SourceName,
): ConfigError {
  const held = owner === name ? `another source called ${owner}` : owner;
  const ifMoved =
    isBuiltIn || owner === name
      ? ""
      : ` If it is the same source, moved and changed at once, sync once with a path that ends in ${owner}.`;
  return new AnothersArchive(
    `${store.address("")} holds an archive of ${held}, whose streams would be mixed with those of ${isBuiltIn ? name : program.label}. Give each connection its own "to".${ifMoved}`,
  );
}
