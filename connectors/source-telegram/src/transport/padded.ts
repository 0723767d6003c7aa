import { randomBytes, randomInt } from "node:crypto";
import type { PacketReader } from "teleproto/extensions/SocketInterface.js";
import { PacketCodec } from "teleproto/network/connection/Connection.js";

const PLAIN_HEADER_BYTES = 20;
const ENCRYPTED_HEADER_BYTES = 24;
const LARGEST_PACKET_BYTES = 2 ** 24;

/** MTProto's "padded intermediate" framing: a length, the payload, and random bytes that hide its size. */
export class PaddedCodec extends PacketCodec {
  static readonly obfuscateTag: Buffer = Buffer.from("dddddddd", "hex");

  override encodePacket(payload: Buffer): Buffer {
    // Up to 15 are allowed, but some proxies only cut a packet down to whole words.
    const packet = Buffer.concat([Buffer.alloc(4), payload, randomBytes(randomInt(4))]);
    packet.writeUInt32LE(packet.length - 4);
    return packet;
  }

  override async readPacket(reader: PacketReader): Promise<Buffer> {
    const length = (await reader.readExactly(4)).readUInt32LE();
    if (length > LARGEST_PACKET_BYTES) throw new Error("The proxy sent something other than MTProto");
    const packet = await reader.readExactly(length);
    return packet.subarray(0, payloadLength(packet));
  }
}

function payloadLength(packet: Buffer): number {
  // A transport error, such as -404, is one word.
  if (packet.length < PLAIN_HEADER_BYTES) return 4;
  const isPlain = packet.readBigUInt64LE() === 0n;
  if (isPlain) return PLAIN_HEADER_BYTES + packet.readUInt32LE(PLAIN_HEADER_BYTES - 4);
  return packet.length - ((packet.length - ENCRYPTED_HEADER_BYTES) % 16);
}
