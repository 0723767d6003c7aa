// A Slack archive of any size: one real sync for its people and channels, and generated history beside it.
import { closeSync, openSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { startSlack } from "../../connectors/source-slack/test/stand-in/index.ts";
import { openSchemas } from "../../packages/archive/src/index.ts";
import { readConnection } from "../../packages/cli/src/connection/file.ts";
import { GAPLESS } from "../../packages/cli/test/fixture.ts";
import { openStore } from "../../packages/storage/src/index.ts";
import { type Random, scratchFolder, seeded } from "../../packages/testkit/src/index.ts";
import { inputOf } from "./destinations.ts";
import { fileFlags, measure, ours } from "./measure.ts";

export const STREAM = "threads";
/** It is in every thousandth message. */
export const RARE_WORD = "quokka";

const [PEOPLE, CHANNELS, VOCABULARY] = [500, 40, 50_000];
const YEAR_MS = 365 * 86_400_000;
const SYLLABLES = "ba de fi go hu ka le mi no pu ra se ti vo wa xe yo zu an el in or us ré".split(" ");

export interface LargeWorkspace {
  file: string;
  out: string;
  /** Has each message's text as a line. */
  texts: string;
  channel: string;
  /** Posts some messages, and syncs. */
  syncMore(count: number): Promise<void>;
  close(): Promise<void>;
}

/** A word's frequency falls with its rank, as in any language. */
function wordOf(random: Random): string {
  const digits = Math.floor(VOCABULARY ** random.fraction() + SYLLABLES.length).toString(SYLLABLES.length);
  return Array.from(digits, (digit) => SYLLABLES[Number.parseInt(digit, SYLLABLES.length)]).join("");
}

/** One in ten is in Chinese characters. */
function textOf(random: Random): string {
  const length = 4 + random.below(22);
  if (random.below(10) > 0) return Array.from({ length }, () => wordOf(random)).join(" ");
  return String.fromCodePoint(
    ...Array.from({ length }, () => 0x4e00 + Math.floor(3000 ** random.fraction())),
  );
}

/** Newest first, over five years. One in ten mentions someone, one in ten is a reply, and one in five has a reaction. */
function* messagesOf(
  count: number,
  channels: string[],
  people: string[],
): Generator<Record<string, unknown>> {
  const random = seeded(1);
  const now = Date.now();
  const stampOf = (index: number): string =>
    ((now - YEAR_MS * (0.1 + (5 * index) / count)) / 1000).toFixed(6);
  let thread: { channel_id: string; ts: string } | undefined;
  for (let index = 0; index < count; index++) {
    const user = random.pick(people);
    const mention = random.below(10) === 0 ? `<@${random.pick(people)}> ` : "";
    const text = mention + textOf(random) + (index % 1000 === 0 ? ` ${RARE_WORD}` : "");
    const own = {
      channel_id: channels[Math.floor(CHANNELS ** random.fraction()) - 1] ?? "",
      ts: stampOf(index),
    };
    const place = thread ? { ...thread, thread_ts: thread.ts } : own;
    thread = !thread && random.below(9) === 0 ? { ...own, ts: stampOf(index + 1) } : undefined;
    const section = { type: "rich_text_section", elements: [{ type: "text", text }] };
    yield {
      type: "message",
      ...place,
      ...(thread && { thread_ts: thread.ts }),
      float_ts: Number(place.ts),
      user,
      text,
      team: "T0000000001",
      client_msg_id: random.below(2 ** 30).toString(16),
      blocks: [{ type: "rich_text", block_id: random.below(2 ** 24).toString(36), elements: [section] }],
      ...(random.below(5) === 0 && { reactions: [{ name: "eyes", count: 1, users: [user] }] }),
    };
  }
}

/** `partMb` cuts the generated history into parts of that size. */
export async function largeWorkspace(
  count: number,
  format = "jsonl",
  partMb?: number,
): Promise<LargeWorkspace> {
  const [slack, folder, random] = [await startSlack(), scratchFolder(), seeded(2)];
  const people = Array.from({ length: PEOPLE }, (_, index) => slack.workspace.addUser(`user${index}`));
  const channels = Array.from({ length: CHANNELS }, (_, index) =>
    slack.workspace.addChannel(`project-${index}`),
  );
  const [file, out, texts] = [join(folder, "slack.yaml"), join(folder, "out"), join(folder, "texts")];
  const config = { ...slack.config, max_requests_per_second: 0 };
  writeFileSync(
    file,
    JSON.stringify({ source: "slack", config, streams: ["users", "channels", STREAM], to: "out", format }),
  );
  const syncMore = async (posts: number): Promise<void> => {
    for (let left = posts; left > 0; left--) random.pick(channels).post(textOf(random));
    await measure({ command: [process.execPath, GAPLESS, "sync", file], env: slack.env });
  };
  await syncMore(0);

  const textFile = openSync(texts, "w");
  const ids = channels.map(({ id }) => id);
  const lines = messagesOf(count, ids, people).map((data) => {
    writeFileSync(textFile, `${data.text}\n`);
    return `${JSON.stringify({ type: "RECORD", record: { stream: STREAM, data, emitted_at: Date.now() } })}\n`;
  });
  const input = await inputOf(count, lines);
  closeSync(textFile);
  const { streams } = (await openSchemas(await openStore({ destination_path: out }))).content;
  const stream = streams.find((each) => each.stream.name === STREAM)?.stream;
  const { destination } = await readConnection(file);
  const flags = fileFlags({
    config: { ...destination.config, max_file_size_mb: partMb },
    catalog: { streams: [{ stream, sync_mode: "incremental", destination_sync_mode: "append" }] },
  });
  await measure({ command: [...ours(destination.connector), "write", ...flags], input: input.file });
  rmSync(input.file);
  return { file, out, texts, channel: ids[0] ?? "", syncMore, close: slack.close };
}
