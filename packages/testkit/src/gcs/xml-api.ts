import { randomUUID } from "node:crypto";
import type { StandInAnswer, StandInRequest } from "../server.ts";
import { type BucketModel, crc32c, download, GcsError, type GcsObject, md5, type Upload } from "./bucket.ts";
import { verifySignature } from "./signatures.ts";

const SMALLEST_PART = 5 * 2 ** 20;

function element(name: string, text: string): string {
  return `<${name}>${text.replace(/[&<>']/g, (mark) => `&#${mark.charCodeAt(0)};`)}</${name}>`;
}

function document(root: string, children: string[], status = 200): StandInAnswer {
  const body = `<?xml version='1.0' encoding='UTF-8'?><${root}>${children.join("")}</${root}>`;
  return { status, body, headers: { "content-type": "application/xml; charset=UTF-8" } };
}

function etagOf(bytes: Buffer): string {
  return `"${md5(bytes).toString("hex")}"`;
}

function objectHeaders({ bytes, generation }: GcsObject): Record<string, string> {
  return { etag: etagOf(bytes), "x-goog-generation": generation, "x-goog-hash": `crc32c=${crc32c(bytes)}` };
}

function description({ headers }: StandInRequest): Pick<Upload, "contentType" | "metadata"> {
  const entries = Object.entries(headers).filter(([name]) => /^x-(amz|goog)-meta-/.test(name));
  return {
    contentType: headers["content-type"],
    metadata: Object.fromEntries(
      entries.map(([name, value]) => [name.replace(/^.*?-meta-/, ""), String(value)]),
    ),
  };
}

/** Cloud Storage's XML API, for HMAC keys. Like the service, it ignores S3's If-None-Match on a write. */
export class XmlApi {
  readonly #bucket: BucketModel;

  constructor(bucket: BucketModel) {
    this.#bucket = bucket;
  }

  answer(request: StandInRequest): StandInAnswer {
    try {
      return this.#route(request, verifySignature(request));
    } catch (error) {
      if (!(error instanceof GcsError)) throw error;
      // The service gives the reason for a denial in the details alone.
      const texts =
        error.code === "AccessDenied"
          ? [element("Message", "Access denied."), element("Details", error.message)]
          : [element("Message", error.message)];
      return document("Error", [element("Code", error.code), ...texts], error.status);
    }
  }

  #route(request: StandInRequest, prefix: string): StandInAnswer {
    const { method, query } = request;
    const [, bucket = "", ...folders] = decodeURIComponent(request.path).split("/");
    const name = folders.join("/");
    const ifGeneration = request.headers["x-goog-if-generation-match"]?.toString();
    if (name === "") return this.#list(bucket, query);
    if (query.has("uploads") || query.has("uploadId")) return this.#multipart(bucket, name, request);
    if (method === "PUT") {
      this.#bucket.authorise(bucket, "storage.objects.create");
      this.#bucket.requireGeneration(name, ifGeneration);
      const object = this.#bucket.put(name, this.#checkedData(request), description(request));
      return { headers: { ...objectHeaders(object), "content-type": "text/html; charset=UTF-8" } };
    }
    this.#bucket.authorise(bucket, method === "DELETE" ? "storage.objects.delete" : "storage.objects.get");
    if (method === "DELETE") {
      this.#bucket.delete(name, ifGeneration);
      return { status: 204 };
    }
    const object = this.#bucket.get(name);
    const tags = Object.entries(object.metadata).map(([tag, value]) => [`${prefix}-meta-${tag}`, value]);
    const answer = download(object, request.headers.range);
    return {
      ...answer,
      headers: {
        ...answer.headers,
        ...objectHeaders(object),
        ...Object.fromEntries(tags),
        "content-type": object.contentType,
      },
    };
  }

  #list(bucket: string, query: URLSearchParams): StandInAnswer {
    this.#bucket.authorise(bucket, "storage.objects.list");
    const { names, folders, next } = this.#bucket.page(query, query.get("continuation-token"));
    return document("ListBucketResult", [
      element("Name", bucket),
      element("IsTruncated", String(next !== undefined)),
      next ? element("NextContinuationToken", next) : "",
      ...names.map((name) => {
        const { createdAt, bytes } = this.#bucket.get(name);
        const facts =
          element("LastModified", createdAt.toISOString()) + element("Size", String(bytes.length));
        return `<Contents>${element("Key", name)}${facts}</Contents>`;
      }),
      ...folders.map((folder) => `<CommonPrefixes>${element("Prefix", folder)}</CommonPrefixes>`),
    ]);
  }

  #multipart(bucket: string, name: string, request: StandInRequest): StandInAnswer {
    const { method, query } = request;
    this.#bucket.authorise(bucket, `storage.multipartUploads.${method === "DELETE" ? "abort" : "create"}`);
    const id = query.get("uploadId") ?? randomUUID();
    if (query.has("uploads")) {
      this.#bucket.authorise(bucket, "storage.objects.create");
      this.#bucket.uploads.set(id, { name, pieces: [], ...description(request) });
      return document("InitiateMultipartUploadResult", [element("Key", name), element("UploadId", id)]);
    }
    const upload = this.#bucket.uploads.get(id);
    if (upload?.name !== name) throw new GcsError(404, "NoSuchUpload", "The requested upload was not found.");
    if (method === "PUT") {
      const data = this.#checkedData(request);
      upload.pieces[Number(query.get("partNumber"))] = data;
      return { headers: { etag: etagOf(data) } };
    }
    const object =
      method === "POST" && this.#bucket.put(name, joinParts(upload, request.body.toString()), upload);
    this.#bucket.uploads.delete(id);
    return object ? document("CompleteMultipartUploadResult", [element("Key", name)]) : { status: 204 };
  }

  #checkedData({ headers, body }: StandInRequest): Buffer {
    const data = this.#bucket.received(body);
    if (headers["content-md5"] === undefined || headers["content-md5"] === md5(data).toString("base64"))
      return data;
    throw new GcsError(400, "BadDigest", "The MD5 you specified did not match what we computed.");
  }
}

function joinParts({ pieces }: Upload, manifest: string): Buffer {
  const listed = [
    ...manifest.replaceAll("&quot;", '"').matchAll(/<PartNumber>(\d+)<\/PartNumber><ETag>(.*?)</g),
  ];
  if (listed.length === 0) throw new GcsError(400, "MalformedCompleteMultipartUploadRequest", "No parts.");
  const parts = listed.map(([, number, etag], index) => {
    const part = pieces[Number(number)];
    if (!part || etag !== etagOf(part)) throw new GcsError(400, "InvalidPart", "A part was not found.");
    if (part.length < SMALLEST_PART && index < listed.length - 1) {
      throw new GcsError(400, "EntityTooSmall", "A part is smaller than the minimum.");
    }
    return part;
  });
  return Buffer.concat(parts);
}
