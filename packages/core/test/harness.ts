// Runs one stream in this process, with a clock and a checkpoint interval that the test chooses.
import { Writable } from "node:stream";
import { Output } from "../src/protocol/output.ts";
import { Emitter } from "../src/source/emitter.ts";
import type { Stream } from "../src/source/run.ts";

export function capture() {
  const chunks: string[] = [];
  const output = new Output(
    new Writable({
      write(chunk, _encoding, done) {
        chunks.push(String(chunk));
        done();
      },
    }),
  );
  const messages = async () => {
    await output.flush();
    return chunks
      .join("")
      .split("\n")
      .filter(Boolean)
      .map((line) => JSON.parse(line));
  };
  return { output, messages };
}

export interface RunOptions {
  state?: Record<string, unknown>;
  settings?: object;
  now?: number;
  checkpointEvery?: number;
  refresh?: { id: string; mayResume: boolean };
}

export async function runStream<Service>(
  stream: Stream<Service>,
  service: Service,
  options: RunOptions = {},
) {
  const { output, messages } = capture();
  let countAtCheckpoint = 0;
  const emitter = new (class extends Emitter {
    override get isCheckpointDue() {
      return this.count - countAtCheckpoint >= (options.checkpointEvery ?? 1000);
    }
    override checkpoint(always?: boolean) {
      countAtCheckpoint = this.count;
      super.checkpoint(always);
    }
  })(output, stream.name);
  const warnings: string[] = [];
  await stream.read({
    service,
    emitter,
    settings: { lookback_window: 1, recheck_pages_per_sync: 10, ...options.settings },
    saved: options.state,
    refresh: options.refresh,
    startedAt: Date.now(),
    account: async () => "account",
    passStart: async () => options.now ?? Date.now(),
    warn: (message) => warnings.push(message),
    abandon: () => {},
  });
  emitter.checkpoint(true);
  const all = await messages();
  return { ...outcomeOf(all, options.state), messages: all, warnings };
}

/** What a destination holds, and the state that it acknowledged, after these messages. */
export function outcomeOf(
  messages: Awaited<ReturnType<ReturnType<typeof capture>["messages"]>>,
  before?: object,
) {
  return {
    records: messages.flatMap((message) => message.record?.data ?? []),
    state: messages.findLast((message) => message.state)?.state.stream.stream_state ?? before,
  };
}
