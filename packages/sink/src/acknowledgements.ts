import type { ReceivedState } from "@gapless/core/destination";

/** Holds each state back until every part that was started before it is stored. Parts count from 0. */
export class Acknowledgements {
  /** The characters of all waiting states. */
  waitingSize = 0;
  #waiting: { state: ReceivedState; partsBefore: number }[] = [];
  /** In ascending order, since a set keeps the order of insertion. */
  readonly #unstored = new Set<number>();
  #started = 0;
  #startedBeforeLastState = 0;

  /** Gives the new part's number. */
  partStarted(): number {
    this.#unstored.add(this.#started);
    return this.#started++;
  }

  partStored(part: number): void {
    this.#unstored.delete(part);
    this.#release();
  }

  stateReceived(state: ReceivedState): void {
    this.#startedBeforeLastState = this.#started;
    this.#waiting.push({ state, partsBefore: this.#started });
    this.waitingSize += state.size;
    this.#release();
  }

  /** Whether a state has arrived since the part's first record. */
  isAwaited(part: number): boolean {
    return part < this.#startedBeforeLastState;
  }

  #release(): void {
    const [oldestUnstored = Infinity] = this.#unstored;
    const held = this.#waiting.findIndex(({ partsBefore }) => partsBefore > oldestUnstored);
    for (const { state } of this.#waiting.splice(0, held < 0 ? Infinity : held)) {
      this.waitingSize -= state.size;
      state.acknowledge();
    }
  }
}
