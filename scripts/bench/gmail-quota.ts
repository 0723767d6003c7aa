// Measures how much of Gmail's quota a sync sustains, against a stand-in that enforces it.
// The quota is per minute, so this takes a little over three. It needs a built source-gmail.
import { startGmail } from "../../connectors/source-gmail/test/stand-in/index.ts";
import { catalogOf, runConnector } from "../../packages/testkit/src/index.ts";

const UNITS_PER_MINUTE = 6000;
const MINUTES = 3;
const LATENCY_MS = 120;

async function measure(window: "sliding" | "fixed"): Promise<boolean> {
  const gmail = await startGmail();
  gmail.mailbox.fill(2000);
  gmail.quota.rule = { unitsPerMinute: UNITS_PER_MINUTE, window };
  gmail.project.latencyMs = LATENCY_MS;
  const run = await runConnector("source-gmail", "read", {
    config: { credentials: gmail.config.credentials, max_minutes_per_sync: MINUTES + 0.2 },
    env: gmail.env,
    catalog: catalogOf(["messages_details"]),
  });
  await gmail.close();

  // Each minute's allowance is spent in a burst, so the span ends where the last burst begins.
  const { charges, refusals } = gmail.quota;
  const lastBurst = charges.findLastIndex(({ at }, index) => at - (charges[index - 1]?.at ?? at) > 10_000);
  const minutes = ((charges[lastBurst]?.at ?? 0) - (charges[0]?.at ?? 0)) / 60_000;
  const units = charges.slice(0, lastBurst).reduce((sum, charge) => sum + charge.units, 0);
  const share = units / minutes / UNITS_PER_MINUTE;
  const refused = refusals / (charges.length + refusals);
  console.log(
    `${window} minute: ${(share * 100).toFixed(1)}% of ${UNITS_PER_MINUTE} units a minute over ${minutes.toFixed(2)} minutes, ` +
      `${refusals} of ${charges.length + refusals} requests refused, ${run.records().length} messages`,
  );
  return run.exitCode === 0 && share >= 0.9 && refused < 0.01;
}

const passed = await Promise.all([measure("sliding"), measure("fixed")]);
process.exitCode = passed.every(Boolean) ? 0 : 1;
