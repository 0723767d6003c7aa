const MOST_SUCCESSES_BEFORE_GROWING = 16;

/**
 * How many items to ask for. Give it to the request policy with each request of one listing, and read
 * `current` inside the call: a page that keeps failing may only be too heavy.
 */
export class PageSize {
  readonly #largest: number;
  readonly #smallest: number;
  #current: number;
  #answered: number;
  #successes = 0;
  #successesBeforeGrowing = 1;
  #hasJustGrown = false;

  constructor(largest: number, smallest = 1) {
    this.#largest = largest;
    this.#smallest = smallest;
    this.#current = largest;
    this.#answered = largest;
  }

  get current(): number {
    return this.#current;
  }

  /** The size of the last request that succeeded. */
  get answered(): number {
    return this.#answered;
  }

  /** A value that follows this size, such as the number of the page on which some row lies. */
  map(valueAt: (size: number) => number): SizedValue {
    return new SizedValue(this, valueAt);
  }

  get isReduced(): boolean {
    return this.#current < this.#largest;
  }

  get canShrink(): boolean {
    return this.#current > this.#smallest && this.#current < Infinity;
  }

  shrink(how: "by half" | "all the way"): void {
    this.#current = Math.max(this.#smallest, how === "by half" ? Math.floor(this.#current / 2) : 0);
    // Otherwise a size that is always too heavy would be tried after every page.
    if (this.#hasJustGrown)
      this.#successesBeforeGrowing = Math.min(
        MOST_SUCCESSES_BEFORE_GROWING,
        this.#successesBeforeGrowing * 2,
      );
    this.#hasJustGrown = false;
    this.#successes = 0;
  }

  succeeded(): void {
    this.#answered = this.#current;
    this.#hasJustGrown = this.isReduced && ++this.#successes >= this.#successesBeforeGrowing;
    if (!this.#hasJustGrown) return;
    this.#current = Math.min(this.#largest, this.#current * 2);
    this.#successes = 0;
  }
}

/** A number that depends on a page's size. Give its `size` to the request policy, and read `current` inside the call. */
export class SizedValue {
  readonly size: PageSize;
  readonly #valueAt: (size: number) => number;

  constructor(size: PageSize, valueAt: (size: number) => number) {
    this.size = size;
    this.#valueAt = valueAt;
  }

  get current(): number {
    return this.#valueAt(this.size.current);
  }
}
