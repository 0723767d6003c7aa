// The frame of an object container file, for those who read one.
import { inflateRawSync, zstdDecompressSync } from "node:zlib";
import avro from "avsc";
import { loadBzip2Module } from "./codecs.ts";

export const MAGIC: Buffer = Buffer.from("Obj\x01");
export const SYNC_MARKER_BYTES = 16;
const SNAPPY_CHECKSUM_BYTES = 4;
const SYNC = { type: "fixed", name: "sync", size: SYNC_MARKER_BYTES } as const;

export interface Header {
  magic: Buffer;
  meta: Record<string, Buffer>;
  sync: Buffer;
}
export const Header: avro.Type = avro.Type.forSchema({
  type: "record",
  name: "header",
  fields: [
    { name: "magic", type: { type: "fixed", name: "magic", size: MAGIC.length } },
    { name: "meta", type: { type: "map", values: "bytes" } },
    { name: "sync", type: SYNC },
  ],
});

export interface DataBlock {
  count: number;
  data: Buffer;
  sync: Buffer;
}
export const DataBlock: avro.Type = avro.Type.forSchema({
  type: "record",
  name: "block",
  fields: [
    { name: "count", type: "long" },
    { name: "data", type: "bytes" },
    { name: "sync", type: SYNC },
  ],
});

export function codecNameOf({ meta }: Pick<Header, "meta">): string {
  return String(meta["avro.codec"] ?? "null");
}

export async function decompress(codec: string, data: Buffer): Promise<Buffer> {
  switch (codec) {
    case "null":
      return data;
    case "deflate":
      return inflateRawSync(data);
    case "zstandard":
      return zstdDecompressSync(data);
    case "snappy":
      return Buffer.from((await import("snappy")).uncompressSync(data.subarray(0, -SNAPPY_CHECKSUM_BYTES)));
    case "xz":
      return (await import("@napi-rs/lzma")).xz.decompress(data);
    case "bzip2": {
      const { error, output } = (await loadBzip2Module()).decompressBZ2(data, 0);
      if (error !== 0) throw new Error(`bzip2 failed with code ${error}`);
      return Buffer.from(output);
    }
    default:
      throw new Error(`its codec, ${codec}, is not supported`);
  }
}
