// The search index: building it, bringing it up to date, searching it, and a page of a conversation.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { GAPLESS } from "../../packages/cli/test/fixture.ts";
import { scratchFolder } from "../../packages/testkit/src/index.ts";
import { type LargeWorkspace, largeWorkspace, RARE_WORD, STREAM } from "./large-workspace.ts";
import { expectCount, type Measurement, measure, type Row, sideBySide, whole } from "./measure.ts";

const PAGES = 200;
const YEAR_MS = 365 * 86_400_000;

const linesIn = ({ output }: Measurement): number => readFileSync(output, "utf8").split("\n").length - 1;

function filesIn(folder: string): string[] {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => join(parentPath, name));
}

/** The mean time of a page of 100 entries, at dates all over the history. */
async function pages({ file, channel }: LargeWorkspace, env: Record<string, string>): Promise<Measurement> {
  const child = spawn(process.execPath, [GAPLESS, "browse", file], { env: { ...process.env, ...env } });
  const address = String(await once(child.stdout, "data")).trim();
  const page = async (share: number): Promise<void> => {
    const time = Math.floor(Date.now() - YEAR_MS * (1 + 3 * share));
    const response = await fetch(`${address}api/timeline?archive=0&conversation=${channel}&time=${time}`);
    expectCount("A page", (await response.json()).entries.length, 100);
  };
  await page(0);
  const started = performance.now();
  for (let count = 1; count <= PAGES; count++) await page(count / PAGES);
  const seconds = (performance.now() - started) / 1000 / PAGES;
  child.kill();
  return { seconds, peakMb: 0, standInLoad: 0, output: "" };
}

export async function reading(runs: number, scale: number): Promise<Row[]> {
  const count = Math.round(1_000_000 * scale);
  const [large, small] = [await largeWorkspace(count), await largeWorkspace(10_000)];
  const [cache, bare] = [scratchFolder(), join(scratchFolder(), "bare.sqlite")];
  const env = { GAPLESS_CACHE_DIR: cache };
  const search = async (): Promise<Measurement> => {
    const result = await measure({
      command: [process.execPath, GAPLESS, "search", RARE_WORD, large.file, "--json"],
      env,
    });
    expectCount("The search", linesIn(result), Math.ceil(count / 1000));
    return result;
  };

  const built = await sideBySide(runs, {
    index: () => {
      rmSync(cache, { recursive: true, force: true });
      return search();
    },
    bare: () => {
      rmSync(bare, { force: true });
      return measure({
        command: [process.execPath, join(import.meta.dirname, "bare-fts.ts"), large.texts, bare],
      });
    },
  });
  const cacheMb = filesIn(cache).reduce((sum, path) => sum + statSync(path).size, 0) / 2 ** 20;
  const { update } = await sideBySide(3 * runs, { update: () => large.syncMore(100).then(search) });
  const searched = await sideBySide(runs, {
    search,
    zgrep: async () => {
      const result = await measure({
        command: ["zgrep", "-hiw", RARE_WORD, ...filesIn(join(large.out, STREAM))],
      });
      expectCount("zgrep", linesIn(result), Math.ceil(count / 1000));
      return result;
    },
  });
  const paged = await sideBySide(runs, { large: () => pages(large, env), small: () => pages(small, env) });
  await Promise.all([large.close(), small.close()]);

  const { index } = built;
  return [
    {
      work: `Indexing ${whole(count)} messages: seconds`,
      gapless: index.seconds.toFixed(1),
      other: `bare FTS5: ${built.bare.seconds.toFixed(1)}`,
      ratio: index.seconds / built.bare.seconds,
      bar: { atMost: 3 },
    },
    {
      work: "The same: peak MB",
      gapless: whole(index.peakMb),
      other: "1,024",
      ratio: index.peakMb / 1024,
      bar: { atMost: 1 },
    },
    {
      work: "The same: MB on disk",
      gapless: whole(cacheMb),
      other: "1,024",
      ratio: cacheMb / 1024,
      bar: { atMost: 1 },
    },
    {
      work: "A search after a sync of 100 more: seconds",
      gapless: update.seconds.toFixed(2),
      other: `the first: ${index.seconds.toFixed(1)}`,
      ratio: update.seconds / index.seconds,
      bar: { atMost: 0.02 },
    },
    {
      work: `A search with ${whole(count / 1000)} hits: seconds`,
      gapless: searched.search.seconds.toFixed(2),
      other: `zgrep: ${searched.zgrep.seconds.toFixed(2)}`,
      ratio: searched.zgrep.seconds / searched.search.seconds,
      bar: { atLeast: 10 },
    },
    {
      work: "A page of a conversation: milliseconds",
      gapless: (1000 * paged.large.seconds).toFixed(1),
      other: `among 10,000 messages: ${(1000 * paged.small.seconds).toFixed(1)}`,
      ratio: paged.large.seconds / paged.small.seconds,
      bar: { atMost: 2 },
    },
  ];
}
