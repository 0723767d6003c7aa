// A connector's mapping as a program. It is sent batches: a line with a stream's name as JSON, lines as a JSONL part
// has them, and an empty line. It answers each batch with one line, which lists a `Mapped` for each record.
import { once } from "node:events";
import { isObject } from "@gapless/core/json";
import type { Fact } from "./facts.ts";
import type { Announcement, Mapped, Mapping } from "./mapping.ts";

const BATCH_END = "\n\n";

export async function serveMapping({ streams, history }: Mapping): Promise<void> {
  const answer = async (value: Announcement | Mapped[]): Promise<void> => {
    if (!process.stdout.write(`${JSON.stringify(value)}\n`)) await once(process.stdout, "drain");
  };
  await answer({ streams: Object.keys(streams), history });
  let pieces: string[] = [];
  for await (const chunk of process.stdin.setEncoding("utf8") as AsyncIterable<string>) {
    const isBatchEnded = `${pieces.at(-1)?.at(-1)}${chunk}`.includes(BATCH_END);
    pieces.push(chunk);
    if (!isBatchEnded) continue;
    const batches = pieces.join("").split(BATCH_END);
    pieces = batches.splice(-1);
    for (const batch of batches) {
      const [stream = "", ...lines] = batch.split("\n");
      const factsOf = streams[JSON.parse(stream)];
      await answer(lines.map((line) => mapLine(line, factsOf)));
    }
  }
}

/** One odd record must not cost the others, and whoever asked counts it. */
function mapLine(line: string, factsOf: Mapping["streams"][string] | undefined): Mapped {
  try {
    const { _airbyte_data: record, _airbyte_emitted_at, _airbyte_extracted_at } = JSON.parse(line);
    if (!factsOf || !isObject(record)) return null;
    const facts = factsOf(record);
    return facts.every(isPlaced) ? [Number(_airbyte_emitted_at ?? _airbyte_extracted_at) || 0, facts] : null;
  } catch {
    return null;
  }
}

function isPlaced(fact: Fact): boolean {
  return fact.is !== "entry" || !Number.isNaN(new Date(fact.time).getTime());
}
