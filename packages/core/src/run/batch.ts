/** One stream's allowance of records in one sync. */
export class Batch {
  /** Records that still fit. */
  room: number;
  /** How many of those are expected from items that are being fetched. */
  #claimed = 0;
  #released: PromiseWithResolvers<void> | undefined;

  constructor(size: number) {
    this.room = size;
  }

  get hasUnclaimedRoom(): boolean {
    return this.room > this.#claimed;
  }

  /** All the room is claimed, but an item may give less than expected, or fail. */
  get mayFreeUp(): boolean {
    return this.room > 0 && !this.hasUnclaimedRoom;
  }

  /** Resolves when a claim is next given back. */
  released(): Promise<void> {
    this.#released ??= Promise.withResolvers();
    return this.#released.promise;
  }

  claim(records: number): void {
    this.#claimed += records;
  }

  release(records: number): void {
    this.#claimed -= records;
    this.#released?.resolve();
    this.#released = undefined;
  }
}
