import { JsonCursor } from "@gapless/core/destination";
import { type Format, type StreamShape, USUAL_BLOCK_BYTES } from "../encoder.ts";
import { Leftovers } from "../leftovers.ts";
import { ADDITIONAL_PROPERTIES, DATA_COLUMN, METADATA_COLUMNS, RESERVED_NAMES } from "../metadata-columns.ts";
import { LineEncoder, type WriteLine } from "./line-encoder.ts";
import { metadataWriter, type WriteMetadata } from "./line-start.ts";

const LINE_END = Buffer.from("}\n");
const COMMA = 0x2c;
const UNDERSCORE = 0x5f;

function jsonMetadata(stream: StreamShape): WriteMetadata {
  const [id, time, meta, generation] = METADATA_COLUMNS[stream.metadata].map(({ name }) => name);
  return metadataWriter(stream, {
    beforeId: `{"${id}":"`,
    beforeTime: `","${time}":`,
    afterTime: (text) => `,"${meta}":${text},"${generation}":${stream.generationId}`,
  });
}

function nestedLines(stream: StreamShape): WriteLine {
  const writeMetadata = jsonMetadata(stream);
  const dataKey = Buffer.from(`,"${DATA_COLUMN}":`);
  return (record, block) => {
    writeMetadata(block, record.emittedAt, record.changes);
    block.copy(dataKey);
    block.copy(record.bytes, record.start, record.end);
    block.copy(LINE_END);
  };
}

function flatLines(stream: StreamShape): WriteLine {
  const writeMetadata = jsonMetadata(stream);
  const cursor = new JsonCursor();
  const leftovers = new Leftovers();
  return (record, block) => {
    writeMetadata(block, record.emittedAt, record.changes);
    leftovers.startRecord(record.changes);
    cursor.moveTo(record.bytes, record.start);
    for (let more = cursor.firstMember(); more; more = cursor.nextMember()) {
      const start = cursor.keyStart;
      const mayClash = cursor.escaped || record.bytes[start + 1] === UNDERSCORE;
      if (mayClash && RESERVED_NAMES.includes(cursor.key())) {
        leftovers.undeclared(cursor.key(), cursor.readText());
      } else {
        cursor.skipValue();
        block.byte(COMMA);
        block.copy(record.bytes, start, cursor.at);
      }
    }
    cursor.release();
    if (leftovers.texts) block.text(`,"${ADDITIONAL_PROPERTIES}":${leftovers.toJson()}`);
    block.copy(LINE_END);
  };
}

export function jsonlFormat({ flatten, gzip }: { flatten: boolean; gzip: boolean }): Format {
  return {
    extension: gzip ? ".jsonl.gz" : ".jsonl",
    contentType: gzip ? "application/gzip" : "application/x-ndjson",
    blockBytes: USUAL_BLOCK_BYTES,
    forStream(stream) {
      const writeLine = flatten ? flatLines(stream) : nestedLines(stream);
      return () => new LineEncoder(writeLine, gzip);
    },
  };
}
