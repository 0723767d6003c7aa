import type { SourceSettings } from "../config/settings.ts";
import { type Cause, dropAside, labelOf } from "../plan/aside.ts";
import type { PageOutcome, Rules } from "../plan/rules.ts";
import type { Urgency } from "../plan/steps.ts";
import { refuse, withhold } from "../plan/withheld.ts";
import { now } from "../requests/monotonic.ts";
import type { PageSize } from "../requests/page-size.ts";
import { asTask } from "../requests/task.ts";
import type { PartitionState } from "../state/state.ts";
import type { StateStore } from "../state/store.ts";
import type { IncrementalReader, TimelineReader } from "../streams/reader.ts";
import type { Occasion, Partition } from "../streams/stream.ts";
import type { Comparison } from "./comparison.ts";
import type { Emitter } from "./emitter.ts";
import type { Erasure } from "./erasure.ts";
import type { FileSending } from "./item-files.ts";
import type { Report } from "./report.ts";
import type { Scheduler, Turn } from "./scheduler.ts";
import type { Attempted, Trouble } from "./trouble.ts";

/** What every read of one stream shares in one sync. */
export interface StreamSync {
  name: string;
  settings: SourceSettings;
  emitter: Emitter;
  scheduler: Scheduler;
  report: Report;
  /** Absent where the stream has no files. */
  files: FileSending | undefined;
  /** Absent where the archive has erased nobody. */
  erasure: Erasure | undefined;
  /** How long a request is repeated before its item or page is set aside. */
  retryMs: number;
  warn(message: string): void;
  /** For a text that is stored in state, which nothing else keeps secrets out of. */
  mask(text: string): string;
  judge(error: unknown): Promise<Trouble>;
}

/** The same for a timeline or a feed, once its partitions are listed. */
export interface IncrementalSync extends StreamSync {
  reader: IncrementalReader;
  store: StateStore;
  urgency: Urgency;
  passStart: number;
  occasion: Occasion;
  aheadMs: number;
  /** Set under `track_changes`. */
  compared: TimelineReader["compared"];
  /** Requests left for rechecking. */
  rechecks: { left: number };
  /** The read that may settle each item that is set aside, by partition and key. A later read takes over. */
  itemOwners: Map<string, object>;
  /** Set once a limit has left some work undone. */
  isCut: boolean;
}

/** One partition in one sync. */
export interface Work {
  sync: IncrementalSync;
  partition: Partition;
  /** Both are absent where there is only a feed. */
  timeline: TimelineReader | undefined;
  rules: Rules | undefined;
  /** Set under `track_changes`. */
  comparison: Comparison | undefined;
  size: PageSize;
  /** One of its pages has failed or was refused in this sync. */
  hasFailed: boolean;
  isRefused: boolean;
}

export interface Terms {
  isBrief: boolean;
  /** It goes on whatever the limits. */
  mustFinish?: boolean;
}

/** Fetches a page on a turn's terms. */
export async function attempt<T>(
  sync: StreamSync,
  turn: Turn,
  { isBrief, mustFinish = false }: Terms,
  fetch: () => Promise<T>,
): Promise<Attempted<T>> {
  const task = {
    deadline: turn.deadline,
    finishOnceStarted: true,
    isOwed: mustFinish || turn.isOwed(),
    retryMs: isBrief ? 0 : sync.retryMs,
    isWanted: () => mustFinish || sync.scheduler.batch.room > 0,
    onWait: turn.onWait,
  };
  try {
    return { value: await asTask(task, fetch) };
  } catch (error) {
    return { trouble: await sync.judge(error) };
  }
}

/** Notes why a partition's page gave nothing. `setAside` says what a failure leaves in its state. */
export function partitionTrouble(
  work: Work,
  what: "page" | "feed",
  trouble: Trouble,
  setAside: (state: PartitionState, cause: Cause) => PartitionState,
): PageOutcome {
  const { sync, partition } = work;
  sync.report.hear(labelOf(partition), trouble);
  if (trouble.kind !== "failed") return "out of time";
  work.hasFailed = true;
  work.isRefused ||= trouble.isRefusal === true;
  // A refusal is an answer, so whatever had been failing is over.
  const refused = (state: PartitionState): PartitionState =>
    refuse(
      dropAside(state, ({ kind }) => kind === what),
      trouble.cause,
      sync.passStart,
    );
  sync.store.update(partition.id, (state) => (trouble.isRefusal ? refused(state) : setAside(state, trouble)));
  return trouble.isRefusal ? "refused" : "failed";
}

/** Notes that the service does not give what a partition holds at a position. */
export function partitionWithheld({ sync, partition }: Work, warning: string, at: bigint): void {
  const cause = sync.mask(warning);
  sync.report.hearWithheld(labelOf(partition), cause);
  sync.store.update(partition.id, (state) => withhold(state, cause, at, sync.passStart));
}

/** A page that outlasts the time limit would be wasted, so its items get as long again as it took. */
export function extended(turn: Turn, askedAt: number, { scheduler }: StreamSync): Turn {
  const earned = Math.min(now() - askedAt, scheduler.limits.limitMs);
  return { ...turn, deadline: Math.max(turn.deadline, now() + earned) };
}
