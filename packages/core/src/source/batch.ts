import { Refusal } from "../errors.ts";
import { asTask, currentTask } from "../requests/task.ts";
import type { Emitter } from "./emitter.ts";
import { JOBS_IN_FLIGHT } from "./rotation.ts";

/** Records that are delivered whole or not at all: a message, a thread, a change. */
export interface Unit {
  /** The records to expect. A unit of 0 is delivered even when the batch is full. */
  size: number;
  /** It cannot be parted from the unit before it, since no checkpoint lies between them. */
  isTied: boolean;
  /** Loading it makes no request. */
  isLocal?: boolean;
  /** It will be delivered again, so it does not count towards the batch. */
  isFree?: boolean;
  load(): unknown[] | Promise<unknown[]>;
  /** Called in order, once the records are written. */
  done(): void;
  /** Without it, a refusal ends the delivery. */
  refused?(refusal: Refusal): void;
}

export interface Delivery {
  units: readonly Unit[];
  /** Brings the stream's state up to the last unit that is done. */
  commit(): void;
  /** A further reason to stop before a unit. Units are then loaded one at a time. */
  halts?: ((unit: Unit) => boolean) | undefined;
}

type Outcome = unknown[] | { error: unknown };

/** One stream's allowance of records in one run. */
export class Batch {
  /** Records that still fit. */
  room: number;
  /** Requests that loading units has cost. */
  requests = 0;
  readonly #emitter: Emitter;

  constructor(emitter: Emitter, size: number) {
    this.#emitter = emitter;
    this.room = size;
  }

  /** Loads units ahead while they fit, and writes them in order. Resolves to true if all were delivered. */
  async deliver({ units, commit, halts }: Delivery): Promise<boolean> {
    const loads: (Outcome | Promise<Outcome>)[] = [];
    let expected = 0;
    let waiting = 0;
    const loadAhead = (delivered: number): void => {
      while (loads.length === delivered || (waiting > 0 && waiting < JOBS_IN_FLIGHT && !halts)) {
        const unit = units[loads.length];
        if (!unit || halts?.(unit)) return;
        if (expected >= this.room && unit.size > 0 && !unit.isTied && !unit.isFree) return;
        const load = this.#load(unit);
        if (load instanceof Promise) waiting++;
        expected += unit.size;
        loads.push(load);
      }
    };

    try {
      for (const [index, unit] of units.entries()) {
        loadAhead(index);
        let outcome = loads[index];
        if (!outcome) return false;
        if (outcome instanceof Promise) {
          // Another partition may checkpoint during the wait.
          commit();
          await this.#emitter.drained();
          outcome = await outcome;
          waiting--;
        }
        loads[index] = [];
        expected -= unit.size;
        this.#write(unit, outcome);
        if (this.#emitter.isCheckpointDue) {
          commit();
          this.#emitter.checkpoint();
        }
      }
      return true;
    } finally {
      commit();
    }
  }

  #write(unit: Unit, outcome: Outcome): void {
    if (Array.isArray(outcome)) {
      for (const record of outcome) this.#emitter.record(record);
      if (!unit.isFree) this.room -= outcome.length;
      unit.done();
    } else if (outcome.error instanceof Refusal && unit.refused) {
      unit.refused(outcome.error);
    } else {
      throw outcome.error;
    }
  }

  #load(unit: Unit): Outcome | Promise<Outcome> {
    if (unit.size === 0 || unit.isLocal) return settled(unit.load());
    // A run of ties has no checkpoint inside it, so the time limit must let it end.
    const deadline = unit.isTied ? Infinity : currentTask().deadline;
    return asTask({ finishOnceStarted: true, deadline }, (task) => {
      const outcome = settled(unit.load());
      if (!(outcome instanceof Promise)) return outcome;
      return outcome.finally(() => {
        this.requests += task.answered;
      });
    });
  }
}

/** A load that fails must wait its turn, so that those before it are still written. */
function settled(records: unknown[] | Promise<unknown[]>): Outcome | Promise<Outcome> {
  return records instanceof Promise ? records.catch((error: unknown) => ({ error })) : records;
}
