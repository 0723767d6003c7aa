import type { Clearing } from "@gapless/core/erasing";
import type { RowChanges } from "@gapless/formats/editing";
import type { HeldFile } from "@gapless/iceberg";
import type { Part } from "../record/record.ts";

export type ChangedPart = { part: Part; changes: Changes };
export type ChangedTableFile = HeldFile & { changes: Changes };

/** What an erasure does to the rows of one file. Millions may go, so each takes a bit. */
export class Changes implements RowChanges {
  #going = new Uint8Array(0);
  readonly #clearings = new Map<number, Clearing>();
  /** Most rows are cleared in the same few places. */
  readonly #distinct = new Map<string, Clearing>();

  /** For a file that may hold something to erase, and cannot be read. */
  static unknown(): Changes {
    const changes = new Changes();
    changes.drop(0);
    return changes;
  }

  get isEmpty(): boolean {
    return this.#going.length === 0 && this.#clearings.size === 0;
  }

  drop(row: number): void {
    const byte = row >>> 3;
    if (byte >= this.#going.length) this.#going = new Uint8Array(this.#going.buffer.transfer(2 * byte + 1));
    this.#going[byte] = (this.#going[byte] ?? 0) | (1 << (row & 7));
  }

  clear(row: number, clearing: Clearing): void {
    const key = JSON.stringify(clearing, (_, value) => (value instanceof Map ? [...value] : value));
    const shared = this.#distinct.get(key) ?? clearing;
    this.#distinct.set(key, shared);
    this.#clearings.set(row, shared);
  }

  get(row: number): "goes" | Clearing | undefined {
    return (this.#going[row >>> 3] ?? 0) & (1 << (row & 7)) ? "goes" : this.#clearings.get(row);
  }
}
