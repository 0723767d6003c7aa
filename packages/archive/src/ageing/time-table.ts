import { type Digest, DigestTable } from "../digest-table.ts";

/** A time for each of millions of keys, in some 40 bytes each. */
export class TimeTable {
  readonly #places = new DigestTable();
  #times = new Float64Array(1024);

  get size(): number {
    return this.#places.size;
  }

  get(key: Digest | undefined): number | undefined {
    const place = key && this.#places.get(key);
    return place === undefined ? undefined : this.#times[place];
  }

  set(key: Digest, time: number): void {
    const place = this.#places.get(key) ?? this.size;
    if (place === this.#times.length) {
      const times = new Float64Array(2 * place);
      times.set(this.#times);
      this.#times = times;
    }
    this.#places.set(key, place);
    this.#times[place] = time;
  }

  keepLatest(key: Digest | undefined, time: number): void {
    if (key) this.set(key, Math.max(time, this.get(key) ?? time));
  }

  keepEarliest(key: Digest | undefined, time: number): void {
    if (key) this.set(key, Math.min(time, this.get(key) ?? time));
  }
}
