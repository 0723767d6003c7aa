// A SOCKS5 proxy and an MTProxy on loopback, which lead nowhere else. The MTProxy refuses what a strict real one does.
import { createCipheriv, createHmac, randomBytes, randomInt } from "node:crypto";
import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { framed, sha256, words } from "./wire.ts";

const HOST = "127.0.0.1";
const TOLERATED_SKEW_SECONDS = 120;

type Read = (count: number) => Promise<Buffer>;

function reader(next: () => Promise<Buffer>): Read {
  let unread = Buffer.alloc(0);
  return async (count) => {
    while (unread.length < count) unread = Buffer.concat([unread, await next()]);
    const taken = unread.subarray(0, count);
    unread = unread.subarray(count);
    return taken;
  };
}

function readerOf(socket: Socket): Read {
  const chunks = socket[Symbol.asyncIterator]();
  return reader(async () => (await chunks.next()).value ?? Promise.reject(new Error("closed")));
}

async function startProxy(serve: (client: Socket, dial: (port: number) => Socket) => Promise<unknown>) {
  const sockets = new Set<Socket>();
  const counts = { connections: 0 };
  const server = createServer((client) => {
    const keep = (socket: Socket) => {
      sockets.add(socket.setNoDelay().on("error", () => client.destroy()));
      return socket;
    };
    serve(keep(client), (port) => {
      counts.connections++;
      const upstream = keep(connect(port, HOST));
      client.on("close", () => upstream.destroy());
      return upstream.on("close", () => client.destroy());
    }).catch(() => client.end());
  });
  await once(server.listen(0, HOST), "listening");
  return {
    port: (server.address() as AddressInfo).port,
    /** Of those that it has made to a data centre. */
    counts,
    async close() {
      for (const socket of sockets) socket.destroy();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}

/** RFC 1928, with RFC 1929's password. */
export async function startSocks5(login?: { username: string; password: string }) {
  const proxy = await startProxy(async (client, dial) => {
    // Each of the client's messages waits for an answer, and so comes alone.
    const next = async (): Promise<Buffer> => (await once(client, "data"))[0];
    const method = login ? 2 : 0;
    if (!(await next()).subarray(2).includes(method)) return client.end(Buffer.of(5, 255));
    client.write(Buffer.of(5, method));
    if (login) {
      const fields = [login.username, login.password].map((text) => Buffer.from(text));
      const right = Buffer.concat([
        Buffer.of(1),
        ...fields.flatMap((field) => [Buffer.of(field.length), field]),
      ]);
      if (!(await next()).equals(right)) return client.end(Buffer.of(1, 1));
      client.write(Buffer.of(1, 0));
    }
    const request = await next();
    const isLoopback = request.subarray(0, 8).equals(Buffer.of(5, 1, 0, 1, 127, 0, 0, 1));
    client.write(Buffer.of(5, isLoopback ? 0 : 2, 0, 1, 0, 0, 0, 0, 0, 0));
    return isLoopback ? client.pipe(dial(request.readUInt16BE(8))).pipe(client) : client.end();
  });
  const user = login ? `${[login.username, login.password].map(encodeURIComponent).join(":")}@` : "";
  return { ...proxy, link: `socks5://${user}${HOST}:${proxy.port}`, secret: login?.password };
}

interface Channel {
  read: Read;
  write(bytes: Buffer): void;
}

const record = (type: number, body: Buffer) =>
  Buffer.concat([Buffer.of(type, 3, 3, body.length >> 8, body.length & 255), body]);

async function insideFakeTls({ read, write }: Channel, key: Buffer, domain: string): Promise<Channel> {
  const nextRecord = async () => {
    const header = await read(5);
    return Buffer.concat([header, await read(header.readUInt16BE(3))]);
  };
  const sign = (...parts: Buffer[]) => createHmac("sha256", key).update(Buffer.concat(parts)).digest();
  const hello = await nextRecord();
  const proof = Buffer.from(hello.subarray(11, 43));
  const expected = sign(hello.fill(0, 11, 43));
  const time = proof.readInt32LE(28) ^ expected.readInt32LE(28);
  const isGenuine =
    hello.toString("hex", 0, 3) === "160301" &&
    hello.length >= 517 &&
    hello.includes(domain) &&
    proof.subarray(0, 28).equals(expected.subarray(0, 28)) &&
    Math.abs(time - Date.now() / 1000) < TOLERATED_SKEW_SECONDS;
  const answer = Buffer.concat([
    record(0x16, Buffer.concat([Buffer.of(2, 0, 0, 118, 3, 3), Buffer.alloc(32), randomBytes(84)])),
    record(0x14, Buffer.of(1)),
    record(0x17, randomBytes(1500)),
  ]);
  // A stranger gets an ordinary site's greeting.
  write(answer.fill(isGenuine ? sign(proof, answer) : randomBytes(32), 11, 43));
  if (!isGenuine) throw new Error("a stranger");
  return {
    read: reader(async () => {
      const next = await nextRecord();
      return next.subarray(next[0] === 0x17 ? 5 : next.length);
    }),
    write(bytes) {
      for (let at = 0; at < bytes.length; at += 1400) write(record(0x17, bytes.subarray(at, at + 1400)));
    },
  };
}

async function deobfuscated({ read, write }: Channel, key: Buffer) {
  const header = await read(64);
  const cipherOf = (seed: Buffer) =>
    createCipheriv("aes-256-ctr", sha256(seed.subarray(0, 32), key), seed.subarray(32));
  const inward = cipherOf(header.subarray(8, 56));
  const outward = cipherOf(Buffer.from(header.subarray(8, 56)).reverse());
  const clear = inward.update(header);
  return {
    tag: clear.toString("hex", 56, 60),
    dcId: clear.readInt16LE(60),
    read: async (count: number) => inward.update(await read(count)),
    write: (bytes: Buffer) => write(outward.update(bytes)),
  };
}

const FRAMINGS = {
  efefefef: {
    async take(read: Read) {
      const [first] = await read(1);
      return read(4 * (first < 127 ? first : (await read(3)).readUIntLE(0, 3)));
    },
    frame(payload: Buffer) {
      const { length } = payload;
      return Buffer.concat([length < 508 ? Buffer.of(length / 4) : words(length * 64 + 127), payload]);
    },
  },
  dddddddd: {
    async take(read: Read) {
      const packet = await read((await read(4)).readUInt32LE());
      return packet.subarray(0, packet.length - (packet.length % 4));
    },
    frame(payload: Buffer) {
      const { length } = payload;
      const padding = randomBytes(randomInt(16));
      return Buffer.concat([words(length + padding.length), payload, padding]);
    },
  },
};

/** `portOf` gives a data centre's port by its id. */
export async function startMtproxy(kind: "plain" | "dd" | "ee", portOf: (dcId: number) => number) {
  const key = randomBytes(16);
  const domain = "proxy.example";
  const proxy = await startProxy(async (client, dial) => {
    const raw = { read: readerOf(client), write: (bytes: Buffer) => void client.write(bytes) };
    const { tag, dcId, read, write } = await deobfuscated(
      kind === "ee" ? await insideFakeTls(raw, key, domain) : raw,
      key,
    );
    if (!(tag === "dddddddd" || (tag === "efefefef" && kind === "plain"))) throw new Error("a stranger");
    const { take, frame } = FRAMINGS[tag];
    const upstream = dial(portOf(dcId));
    const readUpstream = readerOf(upstream);
    const up = async () => {
      for (let number = 0; ; number++) upstream.write(framed(await take(read), number));
    };
    const down = async () => {
      for (;;) write(frame((await readUpstream((await readUpstream(4)).readUInt32LE() - 4)).subarray(4, -4)));
    };
    await Promise.all([up(), down()]);
  });
  const hex = key.toString("hex");
  const secret = { plain: hex, dd: `dd${hex}`, ee: `ee${hex}${Buffer.from(domain).toString("hex")}` }[kind];
  return { ...proxy, link: `tg://proxy?server=${HOST}&port=${proxy.port}&secret=${secret}`, secret: hex };
}

export const PROXY_KINDS = ["socks5", "socks5 with a password", "plain", "dd", "ee"] as const;

export function startProxyOf(kind: (typeof PROXY_KINDS)[number], portOf: (dcId: number) => number) {
  if (kind === "socks5") return startSocks5();
  if (kind === "socks5 with a password")
    return startSocks5({ username: "owner", password: "dummy p@ss:wörd" });
  return startMtproxy(kind, portOf);
}
