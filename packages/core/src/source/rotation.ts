import { OutOfTime } from "../requests/task.ts";

export interface Rotation<Job> {
  /** Served from the front. What is still in it afterwards was not finished. */
  queue: Job[];
  /** How many jobs may run now. At 0 the rotation ends. */
  width(): number;
  /** Resolves to true if the job wants another turn. */
  serve(job: Job): Promise<boolean>;
  /** Called on the first failure, to end the jobs that still run. */
  abandon(): void;
}

/** Gives jobs turns side by side. Resolves to false if time ran out. No job is still running when it settles. */
export async function rotate<Job>({ queue, width, serve, abandon }: Rotation<Job>): Promise<boolean> {
  const unserved: Job[] = [];
  const failures: unknown[] = [];
  let running = 0;
  let wake = (): void => {};

  async function turn(job: Job): Promise<void> {
    running++;
    try {
      if (await serve(job)) queue.push(job);
    } catch (error) {
      if (error instanceof OutOfTime) unserved.push(job);
      else if (failures.push(error) === 1) abandon();
    }
    running--;
    wake();
  }

  for (;;) {
    while (queue.length > 0 && unserved.length + failures.length === 0 && running < width()) {
      void turn(queue.shift() as Job);
    }
    if (running === 0) break;
    await new Promise<void>((resolve) => {
      wake = resolve;
    });
  }
  if (failures.length > 0) throw failures[0];
  queue.unshift(...unserved);
  return unserved.length === 0;
}

export const JOBS_IN_FLIGHT = 8;
