import type { Random } from "@gapless/testkit";

export interface Row {
  id: string;
  text: string;
  /** Whole seconds, so that rows tie. */
  created_at: string;
  updated_at: string;
  /** Counts the table's writes. No answer shows it. */
  write: number;
}

const HOUR_MS = 3_600_000;

export const stampOf = (time: number) => new Date(time).toISOString().replace(/\.\d+/, "");

/** One kind of row, in the order in which they were made. */
export class Table {
  rows: Row[] = [];
  writes = 0;
  readonly #prefix: string;

  /** Its rows come three at a time, `hoursApart`, and the last an hour ago. */
  constructor(prefix: string, count: number, hoursApart = 8) {
    this.#prefix = prefix;
    const last = Date.now() - HOUR_MS;
    for (let left = count - 1; left >= 0; left--)
      this.add("A text", last - Math.floor(left / 3) * hoursApart * HOUR_MS);
  }

  add(text: string, time = Date.now()) {
    const write = ++this.writes;
    const id = this.#prefix + String(write).padStart(6, "0");
    const row = { id, text, created_at: stampOf(time), updated_at: stampOf(time), write };
    this.rows.push(row);
    return row;
  }

  edit(row: Row, text: string) {
    return Object.assign(row, { text, updated_at: stampOf(Date.now()), write: ++this.writes });
  }

  /** Adds a row, edits one, and deletes a few. */
  change(random: Random) {
    this.add("Added");
    this.edit(random.pick(this.rows), `Edit ${this.writes}`);
    for (let left = random.below(4); left > 0; left--) this.rows.splice(random.below(this.rows.length), 1);
  }

  /** Least recently changed first. */
  get byChange() {
    return this.rows.toSorted((a, b) => (orderOf(a) < orderOf(b) ? -1 : 1));
  }
}

export const orderOf = ({ updated_at, id }: Row) => `${updated_at} ${id}`;
