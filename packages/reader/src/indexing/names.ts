// People, conversations and groups. Each is put together, field by field, from all the facts about it.
import type { Conversation, Group, Mention, Person } from "@gapless/model";
import { folded } from "../text/folding.ts";
import type { Index } from "./database.ts";
import { MARK_CHANGED } from "./schema.ts";

type Kind = Mention["mention"];
type Fields = Record<string, string | number | null>;

interface Known extends Fields {
  number: number;
  detail: number | null;
  synced_at: number | null;
}

const TABLES: Record<Kind, string> = { person: "people", conversation: "conversations", group: "groups" };
/** The columns by which a filter finds it, beside its id. */
const NAMING = ["name", "handle", "email", "within"];
const MOST_REMEMBERED = 100_000;

export function nameIn(index: Index, { mention, id }: Mention): string | undefined {
  return (
    index.get<{ name: string | null }>(`SELECT name FROM ${TABLES[mention]} WHERE id = ?`, id)?.name ??
    undefined
  );
}

/** As the column `names` has them. */
export function namesText(names: readonly unknown[]): string {
  return `\n${names.flatMap((name) => (name ? folded(String(name)).trim() : [])).join("\n")}\n`;
}

export class Names {
  readonly #index: Index;
  readonly #known: Record<Kind, Map<string, Known>> = {
    person: new Map(),
    conversation: new Map(),
    group: new Map(),
  };

  constructor(index: Index) {
    this.#index = index;
  }

  /** What no fact has described yet gets a row with its id alone. */
  numberOf(kind: Kind, id: string): number {
    return this.#row(kind, id).number;
  }

  nameOf(mention: Mention): string | undefined {
    const known = this.#known[mention.mention].get(mention.id)?.name;
    return typeof known === "string" ? known : nameIn(this.#index, mention);
  }

  add(fact: Person | Conversation | Group, syncedAt: number): void {
    const known = this.#row(fact.is, fact.id);
    const detail = (fact.is !== "group" ? fact.detail : undefined) ?? 1;
    const counts = known.detail === null || (detail - known.detail || syncedAt - (known.synced_at ?? 0)) >= 0;
    const changes: Fields = {};
    for (const [column, value] of Object.entries(fieldsOf(fact)))
      if (isGiven(value) && value !== known[column] && (counts || known[column] === null))
        changes[column] = value;
    const isChanged = Object.keys(changes).length > 0;
    if (isChanged)
      changes.names = namesText([fact.id, ...NAMING.map((column) => changes[column] ?? known[column])]);
    if (counts) Object.assign(changes, { detail, synced_at: syncedAt });
    else if (!isChanged) return;

    const assignments = Object.keys(changes).map((column) => `${column} = ?`);
    const update = `UPDATE ${TABLES[fact.is]} SET ${assignments.join(", ")} WHERE number = ?`;
    this.#index.run(update, ...Object.values(changes), known.number);
    Object.assign(known, changes);
    if (isChanged) this.#index.run("DELETE FROM exports WHERE name = ?", TABLES[fact.is]);
    if (changes.name !== undefined)
      this.#index.run(
        `${MARK_CHANGED} WHERE number IN (SELECT entry FROM mentions WHERE kind = ? AND id = ?)`,
        fact.is,
        fact.id,
      );
    if (changes.thread_of !== undefined) {
      this.#row("conversation", String(changes.thread_of));
      this.#index.run(`${MARK_CHANGED} WHERE conversation = ?`, known.number);
    }
  }

  #row(kind: Kind, id: string): Known {
    const remembered = this.#known[kind];
    const known = remembered.get(id);
    if (known) return known;
    const row =
      this.#index.get<Known>(`SELECT * FROM ${TABLES[kind]} WHERE id = ?`, id) ??
      this.#index.get<Known>(
        `INSERT INTO ${TABLES[kind]} (id, names) VALUES (?, ?) RETURNING *`,
        id,
        namesText([id]),
      );
    if (!row) throw new Error("SQLite gave no row back");
    if (remembered.size >= MOST_REMEMBERED) remembered.clear();
    remembered.set(id, row);
    return row;
  }
}

function isGiven(value: string | number | undefined): value is string | number {
  return value !== undefined && value !== "";
}

function fieldsOf(fact: Person | Conversation | Group): Record<string, string | number | undefined> {
  if (fact.is === "group") return { name: fact.name };
  if (fact.is === "person") {
    const { name, handle, email, isBot } = fact;
    return {
      name,
      handle,
      email: email?.toLowerCase(),
      is_bot: isBot === undefined ? undefined : Number(isBot),
    };
  }
  const { name, sameAs, kind, person, within, withinGroup, topic, threadOf, partition } = fact;
  return {
    name,
    same_as: sameAs,
    kind,
    person,
    within,
    within_group: withinGroup,
    topic,
    thread_of: threadOf,
    part_of: partition,
  };
}
