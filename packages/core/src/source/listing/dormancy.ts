import { Refusal } from "../../errors.ts";
import { OutOfTime } from "../../requests/task.ts";
import { JOBS_IN_FLIGHT, rotate } from "../rotation.ts";
import type { Partition } from "../streams.ts";
import { inheritance, needsVouching } from "./forgotten.ts";
import { type ListingSite, ListingWork } from "./work.ts";

/** The listings of one timeline in one run. */
export class Dormancy<Service, Part extends Partition> {
  /** By the listing's id. */
  readonly works = new Map<string, ListingWork<Service, Part>>();
  readonly #site: ListingSite<Service, Part>;

  /** It also gives the partitions that have woken their first state. */
  constructor(site: ListingSite<Service, Part>) {
    const { ledger, busy, clock } = site;
    this.#site = site;
    for (const { partition, state } of ledger.entries) {
      if (!busy.has(partition.id)) this.works.set(partition.id, new ListingWork(site, partition, state));
    }
    for (const { partition, state } of ledger.entries) {
      const home = ledger.fresh.has(partition.id) && this.works.get(partition.listing ?? "");
      if (home) Object.assign(state, inheritance(home.forgotten, partition, clock));
    }
  }

  /**
   * Lets each listing that was read to its end vouch for the partitions that are not remembered, so that
   * one that wakes gives only its new items. A partition that woke during the run was in neither the
   * listing nor `partitions`, and may never have been read, so both are first asked for again.
   */
  async vouch(): Promise<void> {
    const { run, schedule } = this.#site;
    const ready = [...this.works.values()].filter(
      (work) => work.isAccountedFor && needsVouching(work.forgotten),
    );
    if (ready.length === 0 || !(await this.#rememberAwake(ready.map((work) => work.listing)))) return;
    const at = await run.passStart();
    await rotate({
      queue: ready,
      width: () => JOBS_IN_FLIGHT,
      abandon: run.abandon,
      async serve(work) {
        const { forgotten } = work;
        await schedule.attempt(work, async () => {
          if (await work.rememberLatecomers())
            forgotten.vouched = { newest: forgotten.newest, oldest: forgotten.floor, at };
        });
        return false;
      },
    });
  }

  /** Resolves to false if they could not be listed. */
  async #rememberAwake(listings: Partition[]): Promise<boolean> {
    const { run, schedule, listings: declared } = this.#site;
    try {
      for (const partition of await schedule.inTime(() => declared.awake(run.service, listings)))
        this.works.get(partition.listing ?? "")?.remember(partition);
      return true;
    } catch (error) {
      if (error instanceof Refusal) run.warn(error.message);
      else if (!(error instanceof OutOfTime)) throw error;
      return false;
    }
  }
}
