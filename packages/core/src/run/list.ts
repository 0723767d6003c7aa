import { StateStore } from "../state/store.ts";
import type { ListReader } from "../streams/reader.ts";
import { archiveAccount, checkAccount } from "./account.ts";
import { listParts, type StreamRun } from "./stream-run.ts";
import { attempt } from "./stream-sync.ts";

/** Reads a list whole. Its state holds what is set aside, so that a later sync knows it for old news. */
export async function readList(run: StreamRun, reader: ListReader): Promise<void> {
  const { sync, context, missing } = run;
  const { scheduler, emitter, erasure } = sync;
  const account = archiveAccount() === undefined ? undefined : await checkAccount(run);
  const parts = (await listParts(run, reader.parts)) ?? [];
  for (const part of erasure?.toRead(parts) ?? parts) {
    const rank = missing.hasFailedBefore(part) ? "second try" : "gap";
    void scheduler.add(async (seat) => {
      const turn = await seat.turn(rank);
      if (!turn) return;
      const read = await attempt(sync, turn, { isBrief: missing.hasFailedBefore(part) }, () =>
        context.reportingTo(missing, async () => {
          for await (const records of part.pages()) {
            const left = erasure
              ? records.flatMap((record) => erasure.sift(sync.name, record) ?? [])
              : records;
            for (const record of left) emitter.record(record);
            await emitter.drained();
          }
        }),
      );
      if ("trouble" in read) missing.add(part, read.trouble);
    });
  }
  await scheduler.finish();
  run.track(new StateStore({ account, aside: missing.aside, partitions: [] }));
}
