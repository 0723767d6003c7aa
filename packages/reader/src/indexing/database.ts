import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync, type SQLInputValue, type StatementSync } from "node:sqlite";
import { jsonIn } from "@gapless/core";
import { sqliteCodeOf } from "../cache.ts";
import type { ReadableArchive } from "../readable.ts";
import { type More, TABLES } from "./schema.ts";

const FILE = "index.sqlite";
const BUSY_WAIT_MS = 30_000;
/** SQLITE_ERROR, as for a table that is gone, SQLITE_CORRUPT and SQLITE_NOTADB. */
const DAMAGE_CODES = [1, 11, 26];

class DamagedIndex extends Error {}

export function isDamage(error: unknown): boolean {
  return error instanceof DamagedIndex || DAMAGE_CODES.includes(sqliteCodeOf(error) ?? 0);
}

/** JSON that the index itself has stored. */
export function storedJson<Value>(text: string): Value {
  const value = jsonIn(text);
  if (value === undefined) throw new DamagedIndex("it holds text that is not as it was written");
  return value as Value;
}

export function moreOf({ more }: { more: string | null }): More {
  return more === null ? {} : storedJson(more);
}

export function discardIndex(folder: string): void {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { mode: 0o700 });
}

/** One archive's index. Its rows have the types that `TABLES` gives them, so they are not checked. */
export class Index {
  readonly archive: ReadableArchive;
  readonly folder: string;
  readonly #database: DatabaseSync;
  readonly #statements = new Map<string, StatementSync>();

  constructor(archive: ReadableArchive, folder: string) {
    this.archive = archive;
    this.folder = folder;
    const path = join(folder, FILE);
    // SQLite gives its further files the mode of this one.
    if (!existsSync(path)) writeFileSync(path, "", { mode: 0o600, flag: "a" });
    this.#database = new DatabaseSync(path, { timeout: BUSY_WAIT_MS });
  }

  create(): void {
    this.exec(`PRAGMA page_size = 16384; BEGIN; ${TABLES} COMMIT`);
  }

  get isCreated(): boolean {
    return this.get("SELECT 1 FROM sqlite_schema WHERE name = 'settings'") !== undefined;
  }

  setting<Value>(name: string): Value | undefined {
    const row = this.get<{ value: string }>("SELECT value FROM settings WHERE name = ?", name);
    return row && storedJson<Value>(row.value);
  }

  saveSetting(name: string, value: unknown): void {
    this.run("INSERT OR REPLACE INTO settings VALUES (?, ?)", name, JSON.stringify(value));
  }

  exec(sql: string): void {
    this.#database.exec(sql);
  }

  defineFunction(name: string, result: (value: unknown) => string): void {
    this.#database.function(name, { deterministic: true }, result);
  }

  run(sql: string, ...values: SQLInputValue[]): number {
    return Number(this.#prepared(sql).run(...values).changes);
  }

  get<Row>(sql: string, ...values: SQLInputValue[]): Row | undefined {
    return this.#prepared(sql).get(...values) as Row | undefined;
  }

  all<Row>(sql: string, ...values: SQLInputValue[]): Row[] {
    return this.#prepared(sql).all(...values) as Row[];
  }

  /** It has a statement of its own, since whoever takes the rows may ask for others meanwhile. */
  *each<Row>(sql: string, ...values: SQLInputValue[]): Generator<Row> {
    const statement = this.#database.prepare(sql);
    yield* statement.iterate(...values) as Iterable<Row>;
  }

  close(): void {
    if (this.#database.isOpen) this.#database.close();
  }

  #prepared(sql: string): StatementSync {
    let statement = this.#statements.get(sql);
    if (!statement) {
      statement = this.#database.prepare(sql);
      this.#statements.set(sql, statement);
    }
    return statement;
  }
}
