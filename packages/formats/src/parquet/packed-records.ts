// Records wait for their row group as one run of bytes, which can go to disk or to another thread.
import type { InputRecord } from "@gapless/core/destination";
import type { Block } from "../block.ts";

const DATA_LENGTH_AT = 8;
const CHANGES_LENGTH_AT = 12;
const HEADER_BYTES = 16;

export function pack(record: InputRecord, block: Block): void {
  const changes = record.changes.length > 0 ? Buffer.from(JSON.stringify(record.changes)) : undefined;
  const dataLength = record.end - record.start;
  block.reserve(HEADER_BYTES + dataLength);
  block.bytes.writeDoubleLE(record.emittedAt, block.length);
  block.bytes.writeUInt32LE(dataLength, block.length + DATA_LENGTH_AT);
  block.bytes.writeUInt32LE(changes?.length ?? 0, block.length + CHANGES_LENGTH_AT);
  block.length += HEADER_BYTES;
  block.copy(record.bytes, record.start, record.end);
  if (changes) block.copy(changes);
}

export function* unpack(bytes: Buffer): Generator<InputRecord> {
  for (let at = 0; at < bytes.length; ) {
    const start = at + HEADER_BYTES;
    const end = start + bytes.readUInt32LE(at + DATA_LENGTH_AT);
    const next = end + bytes.readUInt32LE(at + CHANGES_LENGTH_AT);
    const changes = next > end ? JSON.parse(bytes.toString("utf8", end, next)) : [];
    yield { bytes, start, end, emittedAt: bytes.readDoubleLE(at), changes };
    at = next;
  }
}
