// The disguise of an MTProxy with an ee secret: a TLS greeting in which each side proves that it
// knows the key, and then MTProto inside TLS records.
import { createHmac } from "node:crypto";
import { Duplex } from "node:stream";
import { connect } from "node:tls";
import { PromisedNetSockets } from "teleproto/extensions/index.js";
import type { SocketInterface } from "teleproto/extensions/SocketInterface.js";

const CHANGE_CIPHER = 0x14;
const HANDSHAKE = 0x16;
const DATA = 0x17;
const HEADER_BYTES = 5;
const LARGEST_RECORD_BYTES = 16_384;
/** Where a greeting has its random bytes, which hold the proof. */
const PROOF = [11, 43] as const;

export class FakeTlsSocket implements SocketInterface {
  readonly #socket = new PromisedNetSockets();
  readonly #key: Buffer;
  readonly #domain: string;
  #unread: Buffer = Buffer.alloc(0);

  constructor(key: Buffer, domain: string) {
    this.#key = key;
    this.#domain = domain;
  }

  async connect(port: number, host: string): Promise<void> {
    const hello = await clientHello(this.#domain);
    const proof = this.#sign(hello.fill(0, ...PROOF));
    // Proxies refuse a greeting whose time is far from theirs, since it may be a replay.
    proof.writeInt32LE(proof.readInt32LE(28) ^ Math.floor(Date.now() / 1000), 28);
    await this.#socket.connect(port, host);
    this.#socket.write(hello.fill(proof, ...PROOF));

    const records: Buffer[] = [];
    for (const type of [HANDSHAKE, CHANGE_CIPHER, DATA]) {
      const record = await this.#readRecord();
      records.push(record);
      if (record[0] !== type) break;
    }
    const answer = Buffer.concat(records);
    const theirProof = Buffer.from(answer.subarray(...PROOF));
    if (answer.length < PROOF[1] || !theirProof.equals(this.#sign(proof, answer.fill(0, ...PROOF))))
      throw new Error("The proxy did not accept the secret, or this machine's time");
    this.#writeRecord(CHANGE_CIPHER, Buffer.of(1));
  }

  write(data: Buffer): void {
    for (let at = 0; at < data.length; at += LARGEST_RECORD_BYTES)
      this.#writeRecord(DATA, data.subarray(at, at + LARGEST_RECORD_BYTES));
  }

  async read(most: number): Promise<Buffer> {
    while (this.#unread.length === 0) {
      const record = await this.#readRecord();
      if (record[0] === DATA) this.#unread = record.subarray(HEADER_BYTES);
    }
    const taken = this.#unread.subarray(0, most);
    this.#unread = this.#unread.subarray(taken.length);
    return taken;
  }

  async readExactly(count: number): Promise<Buffer> {
    const parts: Buffer[] = [];
    for (let left = count; left > 0; left -= parts.at(-1)?.length ?? 0) parts.push(await this.read(left));
    return Buffer.concat(parts);
  }

  readAll(): Promise<Buffer> {
    return this.read(LARGEST_RECORD_BYTES);
  }

  close(): Promise<void> {
    return this.#socket.close();
  }

  #sign(...parts: Buffer[]): Buffer {
    return createHmac("sha256", this.#key).update(Buffer.concat(parts)).digest();
  }

  #writeRecord(type: number, body: Buffer): void {
    this.#socket.write(Buffer.concat([Buffer.of(type, 3, 3, body.length >> 8, body.length & 255), body]));
  }

  async #readRecord(): Promise<Buffer> {
    const header = await this.#socket.readExactly(HEADER_BYTES);
    return Buffer.concat([header, await this.#socket.readExactly(header.readUInt16BE(3))]);
  }
}

/** A real greeting, taken from a TLS client whose socket leads nowhere. */
function clientHello(servername: string): Promise<Buffer> {
  const { promise, resolve, reject } = Promise.withResolvers<Buffer>();
  const socket = new Duplex({ read() {}, write: (chunk: Buffer) => resolve(Buffer.from(chunk)) });
  const client = connect({ socket, servername, ALPNProtocols: ["h2", "http/1.1"] }).on("error", reject);
  return promise.finally(() => client.destroy());
}
