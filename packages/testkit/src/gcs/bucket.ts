import { createHash } from "node:crypto";

export interface GcsObject {
  bytes: Buffer;
  generation: string;
  contentType: string;
  metadata: Record<string, string>;
  createdAt: Date;
}

/** A refusal, which each API words in its own way. `code` is the XML API's name for it. */
export class GcsError extends Error {
  readonly status: number;
  readonly code: string;

  constructor(status: number, code: string, message: string) {
    super(message);
    this.status = status;
    this.code = code;
  }
}

const CASTAGNOLI = Int32Array.from({ length: 256 }, (_, byte) => {
  let value = byte;
  for (let bit = 0; bit < 8; bit++) value = (value >>> 1) ^ (value & 1 ? 0x82f63b78 : 0);
  return value;
});

/** Written out here, so that the product's checksums are compared with another implementation's. */
export function crc32c(bytes: Buffer): string {
  let value = -1;
  for (let at = 0; at < bytes.length; at++) {
    value = (value >>> 8) ^ (CASTAGNOLI[(value ^ (bytes[at] ?? 0)) & 0xff] ?? 0);
  }
  const result = Buffer.alloc(4);
  result.writeInt32BE(~value);
  return result.toString("base64");
}

export function md5(bytes: Buffer): Buffer {
  return createHash("md5").update(bytes).digest();
}

/** A download's status, body and further headers. A range that ends past the object is cut, and one that starts there is refused. */
export function download(
  { bytes }: GcsObject,
  range: string | undefined,
): { status: number; body: Buffer; headers: Record<string, string> } {
  const [, first, last] = /^bytes=(\d+)-(\d*)$/.exec(range ?? "") ?? [];
  if (first === undefined) return { status: 200, body: bytes, headers: {} };
  const [start, end] = [Number(first), Math.min(Number(last || Infinity), bytes.length - 1)];
  if (start > end) throw new GcsError(416, "InvalidRange", "The requested range cannot be satisfied.");
  const headers = { "content-range": `bytes ${start}-${end}/${bytes.length}` };
  return { status: 206, body: bytes.subarray(start, end + 1), headers };
}

/** One bucket, as both APIs see it. */
export class BucketModel {
  readonly name: string;
  /** By their whole names. */
  readonly objects: Map<string, GcsObject> = new Map();
  /** Permissions that the caller lacks, such as `storage.objects.delete`. */
  readonly denied: Set<string> = new Set();
  /** Uploads of either API that were started, and neither finished nor aborted. Clear it to expire them. */
  readonly uploads: Map<string, Upload> = new Map();
  /** The most objects in one page of a listing. */
  pageSize = 1000;
  /** How many of the next pieces of data to damage on their way in. */
  corruptNext = 0;
  /** Answers every finished upload, as when the bucket's key may not be used. */
  writeRefusal: GcsError | undefined;
  #lastGeneration = 1_700_000_000_000_000;

  constructor(name: string) {
    this.name = name;
  }

  /** Permissions are looked at before objects are, so a missing object is also a 403. */
  authorise(bucket: string, permission: string): void {
    if (bucket !== this.name) throw new GcsError(404, "NoSuchBucket", "The specified bucket does not exist.");
    if (this.denied.has(permission)) {
      throw new GcsError(
        403,
        "AccessDenied",
        `The caller does not have ${permission} access to this resource.`,
      );
    }
  }

  get(name: string): GcsObject {
    const object = this.objects.get(name);
    if (!object) throw new GcsError(404, "NoSuchKey", `No such object: ${this.name}/${name}`);
    return object;
  }

  /** Generation 0 stands for no object. */
  requireGeneration(name: string, generation: string | null | undefined): void {
    if (generation == null || generation === (this.objects.get(name)?.generation ?? "0")) return;
    throw new GcsError(
      412,
      "PreconditionFailed",
      "At least one of the pre-conditions you specified did not hold.",
    );
  }

  requireValidName(name: string): void {
    if (name === "" || Buffer.byteLength(name) > 1024 || /[\r\n]|^\.\.?$/.test(name)) {
      throw new GcsError(400, "InvalidObjectName", "The specified object name is not valid.");
    }
  }

  put(name: string, bytes: Buffer, { contentType, metadata }: Partial<Description> = {}): GcsObject {
    this.requireValidName(name);
    if (this.writeRefusal) throw this.writeRefusal;
    if (this.objects.has(name)) this.authorise(this.name, "storage.objects.delete");
    const object = {
      bytes,
      generation: String(++this.#lastGeneration),
      contentType: contentType ?? "application/octet-stream",
      metadata: metadata ?? {},
      createdAt: new Date(),
    };
    this.objects.set(name, object);
    return object;
  }

  delete(name: string, ifGeneration: string | null | undefined): void {
    this.get(name);
    this.requireGeneration(name, ifGeneration);
    this.objects.delete(name);
  }

  /** Names with the delimiter after the prefix are given as one folder, which takes a place in the page. */
  page(query: URLSearchParams, token: string | null): { names: string[]; folders: string[]; next?: string } {
    const [prefix, delimiter] = [query.get("prefix") ?? "", query.get("delimiter")];
    const after = Buffer.from(token ?? "", "base64").toString();
    const folderEnd = (name: string): number => (delimiter ? name.indexOf(delimiter, prefix.length) + 1 : 0);
    const entries = [...this.objects.keys()]
      .filter((name) => name.startsWith(prefix))
      .map((name) => name.slice(0, folderEnd(name) || undefined));
    const rest = [...new Set(entries)].filter((name) => name > after).sort();
    const page = rest.slice(0, this.pageSize);
    return {
      names: page.filter((name) => !folderEnd(name)),
      folders: page.filter(folderEnd),
      ...(rest.length > page.length && { next: Buffer.from(page.at(-1) ?? "").toString("base64") }),
    };
  }

  /** A request's data as it reaches the service. */
  received(body: Buffer): Buffer {
    if (this.corruptNext === 0 || body.length === 0) return body;
    this.corruptNext--;
    return Buffer.concat([Buffer.from([body.readUInt8() ^ 1]), body.subarray(1)]);
  }
}

type Description = Pick<GcsObject, "contentType" | "metadata">;

export interface Upload extends Partial<Description> {
  name: string;
  /** By position for the JSON API, and by part number for the XML API. */
  pieces: Buffer[];
  ifGeneration?: string | null;
  crc32c?: string;
}
