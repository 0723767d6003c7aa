// A connector's mapping as a program. It is sent batches: a line with a stream's name as JSON, lines as a JSONL part
// has them, and an empty line. It answers each batch with one line, which lists a `Mapped` for each record.
import { once } from "node:events";
import { isObject } from "@gapless/core/json";
import type { Fact } from "./facts.ts";
import type { Announcement, Mapped, Mapping } from "./mapping.ts";

type FactsOf = Mapping["streams"][string];

const LINE_FEED = 0x0a;

export async function serveMapping({ streams, history }: Mapping): Promise<void> {
  const answer = async (value: Announcement | Mapped[]): Promise<void> => {
    if (!process.stdout.write(`${JSON.stringify(value)}\n`)) await once(process.stdout, "drain");
  };
  await answer({ streams: Object.keys(streams), history });
  let pieces: Buffer[] = [];
  let batch: { factsOf: FactsOf | undefined; mapped: Mapped[] } | undefined;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    let start = 0;
    for (let end = chunk.indexOf(LINE_FEED); end >= 0; end = chunk.indexOf(LINE_FEED, start)) {
      const line =
        pieces.length > 0
          ? String(Buffer.concat([...pieces, chunk.subarray(start, end)]))
          : chunk.toString("utf8", start, end);
      [pieces, start] = [[], end + 1];
      if (!batch) batch = { factsOf: streams[JSON.parse(line)], mapped: [] };
      else if (line !== "") batch.mapped.push(mapLine(line, batch.factsOf));
      else {
        await answer(batch.mapped);
        batch = undefined;
      }
    }
    pieces.push(chunk.subarray(start));
  }
}

/** One odd record must not cost the others, and whoever asked counts it. */
function mapLine(line: string, factsOf: FactsOf | undefined): Mapped {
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
