// The least that a destination can be, for the crash tests of a source outside Gapless's own repository.
// It holds records until a state follows them, stores them, and only then acknowledges that state.
import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { jsonIn } from "@gapless/core";
import type { Message } from "../transcript.ts";

const { destination_path: root } = JSON.parse(
  readFileSync(process.argv[process.argv.indexOf("--config") + 1] ?? "", "utf8"),
);
const started = Date.now();
let held: NonNullable<Message["record"]>[] = [];
let parts = 0;

for await (const line of createInterface({ input: process.stdin })) {
  // A source that is killed can leave half a line.
  const { record, state } = (jsonIn(line) ?? {}) as Partial<Message>;
  if (record) held.push(record);
  if (!state) continue;
  for (const [stream, records] of Map.groupBy(held, (each) => each.stream)) {
    const path = join(root, stream, `${started}-${String(parts++).padStart(9, "0")}`);
    mkdirSync(join(root, stream), { recursive: true });
    writeFileSync(path, records.map(({ data }) => `${JSON.stringify({ _airbyte_data: data })}\n`).join(""));
    renameSync(path, `${path}.jsonl`);
  }
  held = [];
  process.stdout.write(`${line}\n`);
}
