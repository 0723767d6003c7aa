import { AsyncLocalStorage } from "node:async_hooks";

/** Thrown in place of a wait that would outlast the time limit or a request to stop. It is no failure. */
export class OutOfTime extends Error {}

/** What a request needs to know about the work that it serves. Streams never pass it: it follows the call. */
export interface Task {
  /** No request starts after this time. */
  deadline: number;
  /** Once one request has succeeded, the rest may pass the deadline, or a long thread would never finish. */
  finishOnceStarted: boolean;
  answered: number;
  signal: AbortSignal | undefined;
  /** The end of the last long wait that was announced. */
  waitingUntil?: number;
  onLongWait(until: number): void;
  onRetry?(why: string): void;
}

const tasks = new AsyncLocalStorage<Task>();

export function currentTask(): Task {
  return (
    tasks.getStore() ?? {
      deadline: Infinity,
      finishOnceStarted: false,
      answered: 0,
      signal: undefined,
      onLongWait: () => {},
    }
  );
}

/** Runs `work` as a task of its own, which inherits whatever `changes` leaves out. */
export function asTask<T>(changes: Partial<Task>, work: (task: Task) => T): T {
  const task = { ...currentTask(), answered: 0, ...changes };
  return tasks.run(task, work, task);
}
