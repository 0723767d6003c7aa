import { MalformedAnswer } from "@gapless/core";
import * as z from "zod";
import {
  type Content,
  contentOf,
  type ListedObject,
  type ObjectStore,
  type Tags,
  type UploadOptions,
} from "../store.ts";
import type { Bucket } from "./bucket.ts";
import { crc32cOf, md5Of, UPLOAD_ATTEMPTS, uploadGivenUp } from "./checksums.ts";
import type { HmacKey } from "./credential.ts";
import type { Answer } from "./exchange.ts";
import { MultipartUpload, PIECE_BYTES } from "./multipart.ts";
import { readRange } from "./range.ts";
import { statusOf, unless } from "./refusals.ts";
import { readXml, requiredHeader, XmlClient } from "./xml-client.ts";

const Listing = z.object({
  ListBucketResult: z.object({
    Contents: z
      .array(z.object({ Key: z.string(), Size: z.string(), LastModified: z.string().optional() }))
      .optional(),
    NextContinuationToken: z.string().optional(),
  }),
});

function condition(version: string): { dialect: "google"; headers: Record<string, string> } {
  return { dialect: "google", headers: { "x-goog-if-generation-match": version } };
}

function checksumIn(answer: Answer | undefined): string | undefined {
  return /crc32c=([^,\s]+)/.exec(answer?.headers.get("x-goog-hash") ?? "")?.[1];
}

/** True also where the server, being an emulator, gives no checksum. */
async function matchesChecksum(answer: Answer, content: Content): Promise<boolean> {
  const given = checksumIn(answer);
  return given === undefined || given === (await crc32cOf(content));
}

/** Only an object that came in one request has its MD5 as its tag. A CRC is too short to prove anything. */
async function hasContent({ headers }: Answer, content: Content): Promise<boolean> {
  return content.size <= PIECE_BYTES && headers.get("etag") === `"${(await md5Of(content)).toString("hex")}"`;
}

/** A bucket through the XML API, the only one that takes HMAC keys. */
export class XmlStore implements ObjectStore {
  readonly #bucket: Bucket;
  readonly #client: XmlClient;

  constructor(bucket: Bucket, key: HmacKey) {
    this.#bucket = bucket;
    this.#client = new XmlClient(bucket, key);
  }

  address(key: string): string {
    return this.#bucket.address(key);
  }

  async upload(
    key: string,
    content: Content,
    { contentType, tags, replace }: UploadOptions,
  ): Promise<boolean> {
    // A multipart upload takes no precondition, so looking first is the only guard there is.
    const existing = await this.#head(key);
    if (existing && !replace) return false;
    if (existing && (await hasContent(existing, content))) return true;
    const metadata = Object.entries(tags).map(([name, value]) => [`x-amz-meta-${name}`, value]);
    const headers = { "content-type": contentType, ...Object.fromEntries(metadata) };
    for (let attempt = 1; attempt <= UPLOAD_ATTEMPTS; attempt++) {
      const stored = await (content.size <= PIECE_BYTES
        ? this.#putWhole(key, content, headers)
        : this.#putInPieces(key, content, headers));
      if (stored && (await matchesChecksum(stored, content))) return true;
      // What an expired upload finds under its key is the object that it was to replace.
      if (stored && stored.headers.get("etag") !== existing?.headers.get("etag")) await this.delete(key);
    }
    throw uploadGivenUp(this.address(key));
  }

  async write(key: string, body: Buffer, ifVersion: string | null): Promise<string | undefined> {
    let tries = 0;
    const version = await this.#bucket.send("objects.create", key, async (signal) => {
      tries++;
      const request = { method: "PUT", body: contentOf(body), ...condition(ifVersion ?? "0") };
      const answer = await unless([412], this.#client.request(key, request, signal));
      return answer && requiredHeader(answer, "x-goog-generation");
    });
    if (version !== undefined || tries === 1) return version;
    // The object in the way may be this one, stored by a request whose reply was lost.
    const existing = await this.read(key);
    return existing?.bytes.equals(body) ? existing.version : undefined;
  }

  read(key: string): Promise<{ bytes: Buffer; version: string } | undefined> {
    return this.#bucket.send("objects.get", key, async (signal) => {
      const answer = await unless([404], this.#client.request(key, { method: "GET" }, signal));
      if (!answer) return undefined;
      if (!(await matchesChecksum(answer, contentOf(answer.body))))
        throw new MalformedAnswer("it arrived damaged");
      const version = answer.headers.get("x-goog-generation") ?? requiredHeader(answer, "etag");
      return { bytes: answer.body, version };
    });
  }

  readRange(key: string, start: number, length: number): Promise<Buffer | undefined> {
    return this.#bucket.send("objects.get", key, (signal) =>
      readRange(start, length, (range) =>
        this.#client.request(key, { method: "GET", headers: { range } }, signal),
      ),
    );
  }

  async delete(key: string, ifVersion?: string): Promise<void> {
    const request = { method: "DELETE", ...(ifVersion === undefined ? {} : condition(ifVersion)) };
    await this.#bucket.send("objects.delete", key, (signal) =>
      unless([404, 412], this.#client.request(key, request, signal)),
    );
  }

  async *list(prefix: string, depth?: "shallow"): AsyncGenerator<ListedObject> {
    const query: Record<string, string> = { "list-type": "2", prefix: this.#bucket.root + prefix };
    if (depth) query.delimiter = "/";
    do {
      const page = await this.#bucket.send("objects.list", prefix, async (signal) => {
        const answer = await this.#client.request(undefined, { method: "GET", query }, signal);
        return readXml(Listing, answer).ListBucketResult;
      });
      for (const { Key, Size, LastModified = "" } of page.Contents ?? []) {
        const key = Key.slice(this.#bucket.root.length);
        yield {
          key,
          tags: () => this.#tags(key),
          size: async () => Number(Size),
          crc32c: async () => checksumIn(await this.#head(key)),
          writtenAt: async () => Date.parse(LastModified) || undefined,
        };
      }
      query["continuation-token"] = page.NextContinuationToken ?? "";
    } while (query["continuation-token"]);
  }

  async checkLargeUploads(key: string): Promise<void> {
    const upload = new MultipartUpload(this.#bucket, this.#client, key);
    await upload.start({});
    await upload.abort();
  }

  async #putWhole(key: string, content: Content, headers: Record<string, string>): Promise<Answer> {
    const request = { method: "PUT", headers, body: content };
    return this.#bucket.send("objects.create", key, (signal) => this.#client.request(key, request, signal));
  }

  /** Gives what the service then says of the object, if there is one. */
  async #putInPieces(
    key: string,
    content: Content,
    headers: Record<string, string>,
  ): Promise<Answer | undefined> {
    const upload = new MultipartUpload(this.#bucket, this.#client, key);
    await upload.start(headers);
    await upload.send(content);
    return this.#head(key);
  }

  #head(key: string): Promise<Answer | undefined> {
    return this.#bucket.send("objects.get", key, async (signal) => {
      const asking = this.#client.request(key, { method: "HEAD" }, signal).catch((error: unknown) => {
        if (![400, 401, 403].includes(statusOf(error) ?? 0)) throw error;
        // Only an answer with a body gives the reason.
        return this.#client.request(key, { method: "GET" }, signal);
      });
      const answer = await unless([404], asking);
      // A gateway's 200 has no body to tell it by.
      if (answer) requiredHeader(answer, "etag");
      return answer;
    });
  }

  async #tags(key: string): Promise<Tags> {
    const tags: Tags = {};
    for (const [header, value] of (await this.#head(key))?.headers ?? []) {
      const name = /^x-(?:amz|goog)-meta-(.+)/.exec(header)?.[1];
      if (name) tags[name] = value;
    }
    return tags;
  }
}
