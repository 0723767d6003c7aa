import { ConfigError } from "../errors.ts";
import type { JsonObject } from "../json.ts";
import { asTask, OutOfTime, type Task } from "../requests/task.ts";
import type { StreamState, SyncTime } from "../state/state.ts";
import type { StateStore } from "../state/store.ts";
import type { SourceContext } from "./context.ts";
import { type MissingParts, WHOLE_STREAM } from "./parts.ts";
import type { StreamSync } from "./stream-sync.ts";

/** All that one stream is given to begin its sync with. */
export interface StreamRun {
  sync: StreamSync;
  context: SourceContext;
  /** The saved state, if it is ours, or else as it was given. */
  own: StreamState | undefined;
  foreign: JsonObject | undefined;
  missing: MissingParts;
  /** Set in full refresh. `id` names the job; only an attempt that adds to the last one's files may resume. */
  refresh: { id: string; mayResume: boolean } | undefined;
  account(): Promise<string | undefined>;
  ifAccountRenamed: ((before: string, now: string) => string) | undefined;
  /** A time by the service's clock that comes before every page of this sync. */
  passStart(): Promise<SyncTime>;
  /** Has checkpoints follow this state, and the end of the sync report what it has set aside. */
  track(store: StateStore): void;
}

/** No sync gets anywhere without its first requests, so only a long wait for a rate limit leaves them to the next. */
function openingTerms({ scheduler: { limits } }: StreamSync): Partial<Task> {
  return { deadline: limits.startedAt + limits.limitMs, isOwed: true };
}

export function unlessOutOfTime<T>({ sync }: StreamRun, ask: () => Promise<T>): Promise<T | undefined> {
  return asTask(openingTerms(sync), ask).catch((error: unknown) => {
    if (error instanceof OutOfTime && !error.cause) return undefined;
    throw error;
  });
}

/** Lists a stream's partitions or parents. Undefined where that keeps failing, and the whole stream is set aside. */
export async function listParts<T>(
  { sync, context, missing, foreign }: StreamRun,
  list: () => Promise<T>,
): Promise<T | undefined> {
  const retryMs = missing.hasFailedBefore(WHOLE_STREAM) ? 0 : sync.retryMs;
  try {
    return await context.reportingTo(missing, () => asTask({ retryMs, ...openingTerms(sync) }, list));
  } catch (error) {
    const trouble = await sync.judge(error);
    // Our own state would replace another connector's before it was imported.
    if (foreign) throw error;
    if (trouble.kind === "failed" && trouble.isRefusal) throw new ConfigError(trouble.cause);
    missing.add(WHOLE_STREAM, trouble);
    return undefined;
  }
}
