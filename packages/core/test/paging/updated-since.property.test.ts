import { expect, test } from "vitest";
import { seeded } from "../../../testkit/src/random.ts";
import { outcomeOf } from "../harness.ts";
import { DAY, Desk, HOUR, SECOND, STREAMS } from "./desk.ts";

const HISTORIES = 25;

test.for(Object.keys(STREAMS))("by %s, no change is lost or stale, whatever cuts the syncs", async (kind) => {
  for (let seed = 1; seed <= HISTORIES; seed++) {
    const random = seeded(seed);
    const desk = new Desk();
    // A cap of 10 allows fewer than that in one second.
    const tie = kind === "cap" ? 3 : random.pick([1, 3, 25]);
    const apart = random.pick([SECOND, HOUR, DAY]);
    desk.fill(random.below(80), (index) => desk.nextSyncAt - (1 + Math.floor(index / tie)) * apart);
    desk.requestMs = kind === "cap" ? 1000 : 100;
    const change = (now: number) => {
      const id = random.pick([...desk.rows.keys(), "first"]);
      const what = random.below(5);
      if (what === 0) desk.rows.delete(id);
      else if (what === 1) desk.put(`late${desk.writes}`, now - random.below(20 * HOUR));
      else desk.put(what === 2 ? `new${desk.writes}` : id, now);
    };
    const stored = new Map();
    const store = (records) => records.map((record) => stored.set(record.id, record));

    desk.meanwhile = () => random.below(3) === 0 && change(Date.now());
    for (let round = 0; round < 12; round++) {
      desk.nextSyncAt += random.pick([0, HOUR, 3 * DAY]);
      for (let left = random.below(4); left > 0; left--) change(desk.nextSyncAt);
      const before = desk.state;
      const limits = [{}, { max_records_per_sync: 1 + random.below(15) }, { max_minutes_per_sync: 0.005 }];
      const run = await desk.sync(STREAMS[kind], random.pick(limits));
      expect([run.errors, run.warnings], `seed ${seed}`).toEqual([[], []]);
      // A run that dies has stored some of its records, and none of the states after them.
      const kept =
        random.below(3) === 0 ? run.messages.slice(0, random.below(run.messages.length)) : run.messages;
      const { records, state } = outcomeOf(kept, before);
      store(records);
      desk.state = state;
    }

    desk.meanwhile = () => {};
    for (let left = 2; left > 0; left--) store((await desk.sync(STREAMS[kind], {}, SECOND)).records);
    expect(
      [...desk.rows.keys()].map((id) => stored.get(id)),
      `seed ${seed}`,
    ).toEqual([...desk.rows.values()]);
    for (const later of [0, HOUR, 2 * DAY, DAY])
      expect((await desk.sync(STREAMS[kind], {}, later)).records, `seed ${seed}`).toEqual([]);
  }
});
