import { seeded } from "@gapless/testkit";
import { expect, test } from "vitest";
import { breakParts, turnOnQuirks } from "./stand-in/wear.ts";
import { syncs } from "./syncs.ts";

const STREAMS = ["messages_details", "messages_headers"];

test.each([1])(
  "a worn mailbox of threads ends whole once its failures are lifted (seed %i)",
  async (seed) => {
    const gmail = await syncs(STREAMS, { refetch_on_label_change: true });
    const { mailbox, attempt, sync } = gmail;
    const random = seeded(seed);
    const someMail = () => random.pick([...mailbox.mail.values()]);
    const changes = [
      () => mailbox.fill(1 + random.below(4), { at: Date.now(), everyMs: 1, threadId: someMail().threadId }),
      () => mailbox.add({ at: someMail().at, threadId: someMail().threadId }),
      () => mailbox.relabel(someMail().id, { add: [random.pick(["STARRED", "IMPORTANT"])] }),
      () => mailbox.delete(someMail().id),
    ];
    mailbox.fillThreads(25, random);
    turnOnQuirks(gmail);
    const runs = [];
    for (let round = 0; round < 3; round++) {
      const mend = breakParts(gmail, random);
      runs.push(
        await attempt({ max_records_per_sync: 10 + random.below(50) }, { GAPLESS_RETRY_SECONDS: "0.5" }),
      );
      for (let count = 10; count > 0; count--) random.pick(changes)();
      mend();
    }
    runs.push(await sync());
    const expected = new Map(mailbox.mail.values().map(({ id, labelIds }) => [id, labelIds]));
    for (const stream of STREAMS) {
      const latest = new Map(
        runs.flatMap((run) => run.records(stream)).map(({ id, labelIds }) => [id, labelIds]),
      );
      expect(new Map([...latest].filter(([, labelIds]) => labelIds)), stream).toEqual(expected);
    }
  },
);
