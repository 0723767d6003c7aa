import avro from "avsc";

/** The records of an Avro file, by a reader that shares no code with our own. */
export function avroRecords(path: string, codecs: avro.CodecOptions): Promise<unknown[]> {
  return Array.fromAsync(avro.createFileDecoder(path, { codecs, parseHook: typeOf }));
}

/** A long is read as text, since one in microseconds can outgrow a number. */
function typeOf(schema: avro.Schema): avro.Type {
  const long = avro.types.LongType.__with({
    fromBuffer: (bytes: Buffer) => String(bytes.readBigInt64LE()),
    toBuffer: () => Buffer.alloc(8),
    fromJSON: String,
    toJSON: Number,
    isValid: () => true,
    compare: () => 0,
  });
  return avro.Type.forSchema(schema, { registry: { long }, wrapUnions: true });
}
