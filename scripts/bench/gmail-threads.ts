// Counts the quota units that a mailbox of threads costs, for each mail. It needs a built source-gmail.
import { startGmail } from "../../connectors/source-gmail/test/stand-in/index.ts";
import { seeded, syncsOf } from "../../packages/testkit/src/index.ts";

const THREADS = 1000;
const CASES: [streams: string[], batch?: number][] = [
  [["messages_details"]],
  [["messages_details"], 1000],
  [["messages_details"], 500],
  [["messages_details"], 100],
  [["messages_headers"]],
  [["messages_details", "messages_headers"]],
];

for (const [streams, batch] of CASES) {
  const gmail = await startGmail();
  const mails = gmail.mailbox.fillThreads(THREADS, seeded(1));
  const { sync } = syncsOf("source-gmail", gmail, streams);
  for (let left = mails.length * streams.length; left > 0; ) {
    const run = await sync({ max_records_per_sync: batch });
    if (run.exitCode !== 0 || run.records().length === 0)
      throw new Error(`A sync got nowhere: ${run.stdout}`);
    left -= run.records().length;
  }
  await gmail.close();
  const units = (gmail.quota.spent / mails.length).toFixed(1);
  console.log(
    `${streams.join(" and ")}, batch ${batch ?? "none"}: ${units} units for each of ${mails.length} mails`,
  );
}
