import { OutOfTime } from "./requests/task.ts";

/** Shares one result between all callers. A failure is not kept, so the next caller tries again. */
export function once<T>(load: () => Promise<T>): () => Promise<T> {
  let result: Promise<T> | undefined;
  const get = (): Promise<T> => {
    // The first caller's time limit is not this one's.
    if (result)
      return result.catch((error: unknown) => (error instanceof OutOfTime ? get() : Promise.reject(error)));
    result = load().catch((error: unknown) => {
      result = undefined;
      throw error;
    });
    return result;
  };
  return get;
}
