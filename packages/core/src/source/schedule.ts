import { Refusal } from "../errors.ts";
import { asTask, currentTask, OutOfTime } from "../requests/task.ts";
import type { Batch } from "./batch.ts";
import type { Ledger } from "./ledger.ts";
import { JOBS_IN_FLIGHT, rotate } from "./rotation.ts";
import type { StreamRun } from "./run.ts";
import type { PartitionState } from "./state/format.ts";
import type { Partition } from "./streams.ts";

/** The work that one partition needs in one run. */
export interface PartitionWork {
  readonly state: PartitionState;
  readonly hasBackfill: boolean;
  /** Reads the newest data: a page of it, or the feed. */
  head(): Promise<void>;
  /** Reads one more page of what is left. */
  backfill(): Promise<void>;
}

const SHARE_OF_TIME_FOR_HEADS = 0.75;

/** Decides whose turn it is: every head first, then gaps in rotation, within both limits. */
export class Schedule<Work extends PartitionWork> {
  readonly #run: StreamRun<unknown>;
  readonly #ledger: Ledger<Partition>;
  readonly #batch: Batch;
  readonly #pageSize: number;
  readonly #limitMs: number;
  readonly #refused = new Set<Work>();
  #turn = 0;

  /** `pageSize` is Infinity where one page can fill any batch. */
  constructor(run: StreamRun<unknown>, ledger: Ledger<Partition>, batch: Batch, pageSize: number) {
    this.#run = run;
    this.#ledger = ledger;
    this.#batch = batch;
    this.#pageSize = pageSize;
    this.#limitMs = run.refresh ? Infinity : (run.settings.max_minutes_per_sync ?? Infinity) * 60_000;
  }

  /** Resolves to true if all the work was done, with room and time to spare. */
  async serve(works: readonly Work[]): Promise<boolean> {
    const { header } = this.#ledger;
    const heads = [...works];
    this.#turn = works.reduce((turn, work) => Math.max(turn, work.state.turn ?? 0), 0);
    const firstTurn = this.#turn;
    // Under a slow rate limit a quarter of the time may hold no request at all.
    if (header.owesGaps) await this.#backfill(works, 1);

    let hasGaps = works.some((work) => work.hasBackfill);
    let inTime = true;
    for (const share of [SHARE_OF_TIME_FOR_HEADS, 1]) {
      inTime = await this.#rotate(heads, Infinity, async (work) => {
        // Where there are no gaps yet, a head that is cut short is where the first one comes from.
        if (hasGaps) await this.attempt(work, () => work.head(), share);
        else await this.#attemptAsTurn(work, () => work.head());
        hasGaps ||= work.hasBackfill;
        this.#ledger.served(work.state);
        return false;
      });
      const gapsInTime = await this.#backfill(works, Infinity);
      header.owesGaps = !gapsInTime && this.#turn === firstTurn ? true : undefined;
      if (!gapsInTime) return false;
      if (inTime) break;
    }
    return inTime && this.#batch.room > 0;
  }

  /** Runs a piece of one partition's work. If the service refuses it, the partition sits out this run. */
  async attempt(work: Work, piece: () => Promise<unknown>, shareOfTime = 1): Promise<void> {
    const { emitter, warn } = this.#run;
    if (this.isRefused(work)) return;
    try {
      await this.inTime(piece, shareOfTime);
      work.state.refused = undefined;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      warn(error.message);
      work.state.refused = true;
      this.#refused.add(work);
    }
    if (emitter.isCheckpointDue) emitter.checkpoint();
    await emitter.drained();
  }

  /** Runs `piece` under the run's time limit. */
  inTime<T>(piece: () => Promise<T>, shareOfTime = 1): Promise<T> {
    const deadline = this.#run.startedAt + this.#limitMs * shareOfTime;
    if (Date.now() > deadline || currentTask().signal?.aborted) throw new OutOfTime();
    return asTask({ deadline }, piece);
  }

  isRefused(work: Work): boolean {
    return this.#refused.has(work);
  }

  /** A page can outlast many runs. If a part of it counted for nothing, gaps would go before heads in each. */
  async #attemptAsTurn(work: Work, piece: () => Promise<unknown>): Promise<void> {
    const { emitter } = this.#run;
    const countBefore = emitter.count;
    try {
      await this.attempt(work, piece);
    } catch (error) {
      if (work.hasBackfill && emitter.count > countBefore) work.state.turn = ++this.#turn;
      throw error;
    }
  }

  #backfill(works: readonly Work[], mostTurns: number): Promise<boolean> {
    const isWaiting = (work: Work): boolean => !this.isRefused(work) && work.hasBackfill;
    const queue = works.filter(isWaiting).sort((a, b) => (a.state.turn ?? 0) - (b.state.turn ?? 0));
    return this.#rotate(queue, mostTurns, async (work) => {
      await this.#attemptAsTurn(work, () => work.backfill());
      this.#turn++;
      work.state.turn = isWaiting(work) ? this.#turn : undefined;
      return isWaiting(work);
    });
  }

  #rotate(queue: Work[], mostTurns: number, serve: (work: Work) => Promise<boolean>): Promise<boolean> {
    let turns = 0;
    const width = (): number => {
      const { room } = this.#batch;
      if (room <= 0 || turns >= mostTurns) return 0;
      // A page that is fetched beside others must fit in the batch, or it would be thrown away.
      const fitting = room === Infinity ? Infinity : Math.floor(room / this.#pageSize);
      return Math.max(1, Math.min(JOBS_IN_FLIGHT, fitting));
    };
    return rotate({
      queue,
      width,
      abandon: this.#run.abandon,
      serve: (work) => {
        turns++;
        return serve(work);
      },
    });
  }
}

export function batchSizeOf({ refresh, settings }: StreamRun<unknown>): number {
  return refresh ? Infinity : (settings.max_records_per_sync ?? Infinity);
}
