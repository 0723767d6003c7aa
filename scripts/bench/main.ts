// pnpm bench [section...] [--runs 3] [--scale 1]: prints a table, and exits 1 if a ratio misses its bar.
import { parseArgs } from "node:util";
import { ageing, compaction } from "./archive.ts";
import { formatsBesideDlt, formatsBesideLimits, formatsGrowth } from "./destinations.ts";
import { downloadsBesideCurl } from "./downloads.ts";
import { forgetting } from "./forget.ts";
import { tableAppends, tableDeduplication, tableUpkeep } from "./iceberg.ts";
import type { Row } from "./measure.ts";
import { notionBesideAirbyte } from "./notion.ts";
import { reading } from "./reading.ts";
import { requestCounts } from "./requests.ts";
import { slackBesideAirbyte, slackGrowth, slackMemory } from "./slack.ts";
import { stagedFiles } from "./staged-files.ts";
import { viewsBesideDuckdb } from "./views.ts";

const SECTIONS: Record<string, (runs: number, scale: number) => Promise<Row[]>> = {
  slack: slackBesideAirbyte,
  requests: requestCounts,
  notion: notionBesideAirbyte,
  limits: formatsBesideLimits,
  dlt: formatsBesideDlt,
  "slack-growth": slackGrowth,
  "slack-memory": slackMemory,
  "formats-growth": formatsGrowth,
  "staged-files": stagedFiles,
  downloads: downloadsBesideCurl,
  "iceberg-append": tableAppends,
  "iceberg-dedupe": tableDeduplication,
  "iceberg-upkeep": tableUpkeep,
  compact: compaction,
  ageing,
  forget: forgetting,
  views: viewsBesideDuckdb,
  reading,
};

const { values, positionals } = parseArgs({
  options: { runs: { type: "string", default: "3" }, scale: { type: "string", default: "1" } },
  allowPositionals: true,
});
const names = positionals.length > 0 ? positionals : Object.keys(SECTIONS);
const [runs, scale] = [Number(values.runs), Number(values.scale)];
if (names.some((name) => !Object.hasOwn(SECTIONS, name)) || !(runs >= 1 && scale > 0)) {
  console.error(`Usage: bench [${Object.keys(SECTIONS).join(" | ")}]... [--runs N] [--scale FRACTION]`);
  process.exit(2);
}

console.log("| Work | Gapless | Beside | Ratio | Bar |\n|---|---|---|---|---|");
for (const name of names) {
  console.error(name);
  for (const { work, gapless, other, ratio, bar } of (await SECTIONS[name]?.(runs, scale)) ?? []) {
    const isMet = "atLeast" in bar ? ratio >= bar.atLeast : ratio <= bar.atMost;
    const limit = "atLeast" in bar ? `≥ ${bar.atLeast}` : `≤ ${bar.atMost}`;
    console.log(
      `| ${work} | ${gapless} | ${other} | ${ratio.toPrecision(3)} | ${limit}${isMet ? "" : " **missed**"} |`,
    );
    if (!isMet) process.exitCode = 1;
  }
}
