/** Work that goes on while the input is read. The first failure aborts `failure`, and is thrown to whoever waits. */
export class Background {
  readonly #running = new Set<Promise<void>>();
  readonly #failure: AbortController;

  constructor(failure: AbortController) {
    this.#failure = failure;
  }

  get size(): number {
    return this.#running.size;
  }

  add(work: Promise<void>): void {
    const watched: Promise<void> = work
      .catch((error: unknown) => this.#failure.abort(error))
      .finally(() => this.#running.delete(watched));
    this.#running.add(watched);
  }

  async untilAtMost(count: number): Promise<void> {
    const { signal } = this.#failure;
    while (this.#running.size > count && !signal.aborted) await Promise.race(this.#running);
    signal.throwIfAborted();
  }
}
