import { expectShape, MalformedAnswer } from "@gapless/core";
import type { File, Storage } from "@google-cloud/storage";
import * as z from "zod";
import {
  type Content,
  contentOf,
  type ListedObject,
  type ObjectStore,
  type UploadOptions,
} from "../store.ts";
import type { Bucket } from "./bucket.ts";
import { crc32cOf, md5Of, UPLOAD_ATTEMPTS, uploadGivenUp } from "./checksums.ts";
import { exchange } from "./exchange.ts";
import { readRange } from "./range.ts";
import { HttpError, reasonIn, unless } from "./refusals.ts";
import { StoredObject, sendChunks } from "./resumable.ts";

const ABSENT = "0";
const ANY = undefined;
const Listing = z.object({
  kind: z.literal("storage#objects"),
  items: z
    .array(
      StoredObject.extend({
        name: z.string(),
        size: z.union([z.string(), z.number()]),
        timeCreated: z.string().nullish(),
      }),
    )
    .nullish(),
  nextPageToken: z.string().nullish(),
});

/** A bucket through the JSON API. */
export class JsonStore implements ObjectStore {
  readonly #bucket: Bucket;
  readonly #storage: Storage;

  constructor(bucket: Bucket, storage: Storage) {
    this.#bucket = bucket;
    this.#storage = storage;
  }

  address(key: string): string {
    return this.#bucket.address(key);
  }

  async upload(key: string, content: Content, options: UploadOptions): Promise<boolean> {
    if ((await this.#put(key, content, options, ABSENT)) !== undefined) return true;
    if (!options.replace) return false;
    const existing = await this.#bucket.send("objects.get", key, () => this.#describe(key));
    if (existing?.md5Hash !== (await md5Of(content)).toString("base64"))
      await this.#put(key, content, options, ANY);
    return true;
  }

  write(key: string, bytes: Buffer, ifVersion: string | null): Promise<string | undefined> {
    const options = { contentType: "application/octet-stream", tags: {} };
    return this.#put(key, contentOf(bytes), options, ifVersion ?? ABSENT);
  }

  read(key: string): Promise<{ bytes: Buffer; version: string } | undefined> {
    return this.#bucket.send("objects.get", key, async () => {
      const object = await this.#describe(key);
      if (!object) return undefined;
      const version = String(object.generation);
      const [bytes] = (await unless([404], this.#file(key, version).download({ validation: false }))) ?? [];
      if (bytes && (await crc32cOf(contentOf(bytes))) === object.crc32c) return { bytes, version };
      throw new MalformedAnswer("the object changed while it was read, or arrived damaged");
    });
  }

  /** The SDK's download hides the status and the headers, which are all that proves a range. */
  readRange(key: string, start: number, length: number): Promise<Buffer | undefined> {
    const { name, origin } = this.#bucket;
    const object = encodeURIComponent(this.#bucket.objectName(key));
    const url = new URL(`/storage/v1/b/${name}/o/${object}?alt=media`, origin);
    return this.#bucket.send("objects.get", key, (signal) =>
      readRange(start, length, async (range) => {
        const headers = new Headers([
          ...(await this.#storage.storageTransport.authClient.getRequestHeaders()),
          ["range", range],
        ]);
        const answer = await exchange(url, { method: "GET", headers, body: undefined, signal });
        if (answer.status >= 300) throw new HttpError(answer, reasonIn(answer));
        return answer;
      }),
    );
  }

  async delete(key: string, ifVersion?: string): Promise<void> {
    const condition = (): { ifGenerationMatch?: string } =>
      ifVersion ? { ifGenerationMatch: ifVersion } : {};
    await this.#bucket.send("objects.delete", key, async () => {
      const [answer] = (await unless([404, 412], this.#file(key).delete(condition()))) ?? [];
      // A gateway's page with status 200 has deleted nothing.
      if (/html/.test(answer?.headers.get("content-type") ?? "") && answer?.status !== 204) {
        throw new MalformedAnswer("a web page came back");
      }
    });
  }

  async *list(prefix: string, depth?: "shallow"): AsyncGenerator<ListedObject> {
    const query = {
      prefix: this.#bucket.root + prefix,
      autoPaginate: false,
      ...(depth && { delimiter: "/" }),
    };
    let pageToken: string | undefined;
    do {
      const page = await this.#bucket.send("objects.list", prefix, async () => {
        const [, , answer] = await this.#storage.bucket(this.#bucket.name).getFiles({ ...query, pageToken });
        return expectShape(Listing, (answer as { data?: unknown }).data ?? answer);
      });
      for (const { name, metadata, size, crc32c, timeCreated } of page.items ?? []) {
        yield {
          key: name.slice(this.#bucket.root.length),
          tags: async () => metadata ?? {},
          size: async () => Number(size),
          crc32c: async () => crc32c,
          writtenAt: async () => Date.parse(timeCreated ?? "") || undefined,
        };
      }
      pageToken = page.nextPageToken ?? undefined;
    } while (pageToken);
  }

  async #put(
    key: string,
    content: Content,
    options: UploadOptions,
    ifVersion: string | undefined,
  ): Promise<string | undefined> {
    const crc32c = await crc32cOf(content);
    let said: string | undefined;
    for (let attempt = 1; attempt <= UPLOAD_ATTEMPTS; attempt++) {
      const session = await this.#openSession(key, { ...options, crc32c }, ifVersion);
      const outcome = session ? await sendChunks(this.#bucket, key, session, content) : "conflict";
      if (outcome === "conflict") {
        if (!session && attempt === 1) return undefined;
        // The object in the way may be this one, stored by a request whose reply was lost.
        const existing = await this.#bucket.send("objects.get", key, () => this.#describe(key));
        return existing?.crc32c === crc32c ? String(existing.generation) : undefined;
      }
      if ("isVoid" in outcome) {
        said = outcome.said;
        continue;
      }
      if (outcome.crc32c === crc32c) return String(outcome.generation);
      await this.delete(key, String(outcome.generation));
      ifVersion &&= ABSENT;
    }
    throw uploadGivenUp(this.address(key), said);
  }

  /** Undefined where the precondition fails already. The server refuses bytes that miss the checksum. */
  #openSession(
    key: string,
    { contentType, tags, crc32c }: UploadOptions & { crc32c: string },
    ifGenerationMatch: string | undefined,
  ): Promise<URL | undefined> {
    return this.#bucket.send("objects.create", key, async () => {
      const opening = this.#file(key).createResumableUpload({
        metadata: { contentType, crc32c, metadata: tags },
        preconditionOpts: { ifGenerationMatch },
      });
      const opened = await unless([412], opening);
      if (!opened) return undefined;
      const session = URL.parse(opened[0]);
      if (!session) throw new MalformedAnswer("no upload was opened");
      // An emulator in a container names itself by an address that only it knows.
      return this.#bucket.isEmulated
        ? new URL(session.pathname + session.search, this.#bucket.origin)
        : session;
    });
  }

  async #describe(key: string): Promise<StoredObject | undefined> {
    const answer = await unless([404], this.#file(key).getMetadata());
    return answer && expectShape(StoredObject, answer[0]);
  }

  #file(key: string, generation?: string): File {
    return this.#storage.bucket(this.#bucket.name).file(this.#bucket.objectName(key), { generation });
  }
}
