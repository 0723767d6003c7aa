// Erasing one of 500 people from a million messages, beside compacting the same files.
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { GAPLESS } from "../../packages/cli/test/fixture.ts";
import { largeWorkspace, STREAM } from "./large-workspace.ts";
import { type Measurement, measure, type Row, sideBySide, whole } from "./measure.ts";

const MESSAGES = 1_000_000;
/** The person is in every part of this size, so both commands rewrite them all. */
const PART_MB = 1;

export async function forgetting(runs: number, scale: number): Promise<Row[]> {
  const count = Math.round(MESSAGES * scale);
  const rows: Row[] = [];
  for (const format of ["jsonl", "csv", "avro", "parquet", "iceberg"]) {
    const { file, out, syncMore, close } = await largeWorkspace(count, format, PART_MB);
    // This records the generated parts, as their own syncs would have.
    await syncMore(0);
    await close();
    const [saved, env] = [`${out}-saved`, { GAPLESS_CACHE_DIR: `${out}-cache` }];
    const record = join(out, "_gapless/files.json");
    cpSync(out, saved, { recursive: true });
    const run = (...command: string[]): Promise<Measurement> => {
      rmSync(out, { recursive: true });
      cpSync(saved, out, { recursive: true });
      // A part that was only found is read once more by compact, to prove it sound, which would flatter forget.
      writeFileSync(record, readFileSync(record, "utf8").replaceAll(',"mark":"found"', ""));
      return measure({ command: [process.execPath, GAPLESS, ...command, file, "--json"], env });
    };
    async function erase(): Promise<Measurement> {
      const result = await run("forget", "--person", "user250@example.com", "--yes");
      const { streams } = JSON.parse(readFileSync(result.output, "utf8"));
      const { records } = streams.find(({ name }: { name: string }) => name === STREAM);
      if (Math.abs(records / count - 1 / 500) > 0.001) throw new Error(`forget erased ${records} messages.`);
      return result;
    }
    // A sync has already given a table its upkeep, so compact would do nothing there.
    const sides = { forget: erase, ...(format !== "iceberg" && { compact: () => run("compact") }) };
    const { forget, compact } = await sideBySide(runs, sides as Required<typeof sides>);
    const work = `Erasing one of 500 people from ${whole(count)} messages in ${format}`;
    if (compact)
      rows.push({
        work: `${work}: seconds`,
        gapless: forget.seconds.toFixed(1),
        other: `compact: ${compact.seconds.toFixed(1)}`,
        ratio: forget.seconds / compact.seconds,
        bar: { atMost: 1.5 },
      });
    rows.push({
      work: `${compact ? "The same" : `${work}, in ${forget.seconds.toFixed(1)} s`}: peak MB`,
      gapless: whole(forget.peakMb),
      other: "512",
      ratio: forget.peakMb / 512,
      bar: { atMost: 1 },
    });
    for (const folder of [out, saved]) rmSync(folder, { recursive: true });
  }
  return rows;
}
