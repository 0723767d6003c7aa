import type { Change } from "@gapless/core/destination";
import type { Block } from "../block.ts";
import type { StreamShape } from "../encoder.ts";
import { UUID_LENGTH, writeUuid } from "../uuid.ts";

export type WriteMetadata = (block: Block, emittedAt: number, changes: readonly Change[]) => void;

interface Punctuation {
  beforeId: string;
  beforeTime: string;
  /** The two further columns of `v2`, given the JSON text of `_airbyte_meta`. */
  afterTime(meta: string): string;
}

/** Writes the metadata columns that open a line of JSONL or CSV. */
export function metadataWriter(stream: StreamShape, punctuation: Punctuation): WriteMetadata {
  const rest = (changes: readonly Change[]): string =>
    stream.metadata === "v2"
      ? punctuation.afterTime(JSON.stringify({ sync_id: stream.syncId, changes }))
      : "";
  const beforeId = Buffer.from(punctuation.beforeId);
  const beforeTime = Buffer.from(punctuation.beforeTime);
  const unchanged = Buffer.from(rest([]));
  // Neighbouring records mostly share their time.
  let lastTime = Number.NaN;
  let timeText = "";
  return (block, emittedAt, changes) => {
    if (emittedAt !== lastTime) [lastTime, timeText] = [emittedAt, String(emittedAt)];
    block.copy(beforeId);
    block.reserve(UUID_LENGTH);
    writeUuid(block.bytes, block.length);
    block.length += UUID_LENGTH;
    block.copy(beforeTime);
    for (let index = 0; index < timeText.length; index++) block.byte(timeText.charCodeAt(index));
    if (changes.length === 0) block.copy(unchanged);
    else block.text(rest(changes));
  };
}
