import { randomUUID } from "node:crypto";
import type { StandInAnswer, StandInRequest } from "../server.ts";
import { type BucketModel, crc32c, download, GcsError, type GcsObject, md5, type Upload } from "./bucket.ts";

export const CHUNK_QUANTUM = 256 * 1024;

/** Cloud Storage's JSON API: resumable uploads, and getting, listing and deleting objects. */
export class JsonApi {
  readonly #bucket: BucketModel;
  /** A session keeps answering after its end: with its object, or with its failure. */
  readonly #ended = new Map<string, StandInAnswer>();

  constructor(bucket: BucketModel) {
    this.#bucket = bucket;
  }

  static serves({ path }: StandInRequest): boolean {
    return /^(\/upload|\/download)?\/storage\/v1\//.test(path);
  }

  answer(request: StandInRequest): StandInAnswer {
    try {
      return this.#route(request);
    } catch (error) {
      return refusal(error);
    }
  }

  #route(request: StandInRequest): StandInAnswer {
    const { method, query, headers } = request;
    const [, upload, bucket = "", encoded] =
      /^(?:(\/upload)|\/download)?\/storage\/v1\/b\/([^/]+)\/o(?:\/([^/]+))?$/.exec(request.path) ?? [];
    const session = query.get("upload_id");
    // A session's address is its credential.
    if (upload && session && method === "PUT") return this.#continueUpload(session, request);
    if (!headers.authorization?.startsWith("Bearer "))
      throw new GcsError(401, "required", "Anonymous caller.");
    if (upload && method === "POST" && query.get("uploadType") === "resumable") {
      return this.#openUpload(bucket, request);
    }
    if (upload || !bucket) throw new GcsError(400, "invalid", "This stand-in does not serve that request.");
    if (encoded === undefined) return this.#list(bucket, query);
    const name = decodeURIComponent(encoded);
    this.#bucket.authorise(bucket, method === "DELETE" ? "storage.objects.delete" : "storage.objects.get");
    if (method === "DELETE") {
      this.#bucket.delete(name, query.get("ifGenerationMatch"));
      return { status: 204 };
    }
    const object = this.#bucket.get(name);
    if ((query.get("generation") ?? object.generation) !== object.generation) {
      throw new GcsError(404, "notFound", "No such object.");
    }
    if (query.get("alt") !== "media") return { json: this.#resource(name, object) };
    const answer = download(object, headers.range);
    const hash = `crc32c=${crc32c(object.bytes)}`;
    return {
      ...answer,
      headers: { ...answer.headers, "content-type": object.contentType, "x-goog-hash": hash },
    };
  }

  #list(bucket: string, query: URLSearchParams): StandInAnswer {
    this.#bucket.authorise(bucket, "storage.objects.list");
    const { names, folders, next } = this.#bucket.page(query, query.get("pageToken"));
    const items = names.map((name) => this.#resource(name, this.#bucket.get(name)));
    return {
      json: {
        kind: "storage#objects",
        nextPageToken: next,
        prefixes: folders.length > 0 ? folders : undefined,
        items: items.length > 0 ? items : undefined,
      },
    };
  }

  #openUpload(bucket: string, { query, headers, body, path }: StandInRequest): StandInAnswer {
    this.#bucket.authorise(bucket, "storage.objects.create");
    const described: Partial<Upload> = body.length > 0 ? JSON.parse(body.toString()) : {};
    const name = query.get("name") ?? described.name ?? "";
    const ifGeneration = query.get("ifGenerationMatch");
    this.#bucket.requireValidName(name);
    this.#bucket.requireGeneration(name, ifGeneration);
    const id = randomUUID();
    const contentType = described.contentType ?? headers["x-upload-content-type"]?.toString();
    this.#bucket.uploads.set(id, { ...described, name, contentType, ifGeneration, pieces: [] });
    return { headers: { location: `http://${headers.host}${path}?uploadType=resumable&upload_id=${id}` } };
  }

  #continueUpload(id: string, { headers, body }: StandInRequest): StandInAnswer {
    const upload = this.#bucket.uploads.get(id);
    if (!upload) return this.#ended.get(id) ?? refusal(new GcsError(410, "gone", "The upload has expired."));
    const range = /^bytes (?:\*|(\d+)-(\d+))\/(\*|\d+)$/.exec(headers["content-range"] ?? "");
    if (!range) throw new GcsError(400, "invalid", "Failed to parse Content-Range header.");
    const [first, last, total] = [Number(range[1] ?? 0), Number(range[2] ?? -1), Number(range[3])];
    const had = upload.pieces.reduce((sum, piece) => sum + piece.length, 0);
    if (last - first + 1 !== body.length || first > had || last >= total) {
      throw new GcsError(400, "invalid", "The Content-Range does not fit the body or the upload.");
    }
    if (last + 1 !== total && body.length % CHUNK_QUANTUM !== 0) {
      throw new GcsError(
        400,
        "invalid",
        `Every chunk but the last must be a multiple of ${CHUNK_QUANTUM} bytes.`,
      );
    }
    // Bytes that are already there are ignored.
    upload.pieces.push(this.#bucket.received(body.subarray(had - first)));
    const has = Math.max(had, last + 1);
    if (has !== total) return { status: 308, headers: has > 0 ? { range: `bytes=0-${has - 1}` } : {} };
    const answer = this.#finish(upload);
    this.#bucket.uploads.delete(id);
    this.#ended.set(id, answer);
    return answer;
  }

  #finish(upload: Upload): StandInAnswer {
    try {
      const bytes = Buffer.concat(upload.pieces);
      if (upload.crc32c !== undefined && upload.crc32c !== crc32c(bytes)) {
        throw new GcsError(
          400,
          "invalid",
          `Provided CRC32C "${upload.crc32c}" doesn't match calculated CRC32C.`,
        );
      }
      this.#bucket.requireGeneration(upload.name, upload.ifGeneration);
      return { json: this.#resource(upload.name, this.#bucket.put(upload.name, bytes, upload)) };
    } catch (error) {
      return refusal(error);
    }
  }

  #resource(name: string, { bytes, generation, contentType, metadata, createdAt }: GcsObject): object {
    return {
      kind: "storage#object",
      bucket: this.#bucket.name,
      name,
      generation,
      contentType,
      timeCreated: createdAt.toISOString(),
      size: String(bytes.length),
      crc32c: crc32c(bytes),
      md5Hash: md5(bytes).toString("base64"),
      metadata: Object.keys(metadata).length > 0 ? metadata : undefined,
    };
  }
}

function refusal(error: unknown): StandInAnswer {
  if (!(error instanceof GcsError)) throw error;
  const { status, message, code } = error;
  return { status, json: { error: { code: status, message, errors: [{ message, reason: code }] } } };
}
