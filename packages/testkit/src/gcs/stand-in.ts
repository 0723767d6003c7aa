import { type StandInAnswer, type StandInRequest, type StandInServer, serve } from "../server.ts";
import { BucketModel } from "./bucket.ts";
import { CHUNK_QUANTUM, JsonApi } from "./json-api.ts";
import { XmlApi } from "./xml-api.ts";

export { HMAC_CREDENTIAL } from "./signatures.ts";

export interface GcsStandIn extends StandInServer {
  /** The objects, and the switches for permissions, page size, expiry and corruption. */
  bucket: BucketModel;
  /** Points a connector at this server. */
  env: { STORAGE_EMULATOR_HOST: string };
  /** For use in `fault`: the service does the work, and the connection is reset before its reply. */
  loseReply(request: StandInRequest): "reset";
  /** For use in `fault`: the connection is reset after the service has kept the start of a resumable chunk. */
  resetMidChunk(request: StandInRequest): "reset";
}

/** A strict Cloud Storage with one bucket, which serves the JSON API and the XML API. */
export async function startGcs(bucketName = "archive"): Promise<GcsStandIn> {
  const bucket = new BucketModel(bucketName);
  const [json, xml] = [new JsonApi(bucket), new XmlApi(bucket)];
  const answer = (request: StandInRequest): StandInAnswer =>
    (JsonApi.serves(request) ? json : xml).answer(request);
  const server = await serve(answer);
  return Object.assign(server, {
    bucket,
    env: { STORAGE_EMULATOR_HOST: server.url },
    loseReply(request: StandInRequest): "reset" {
      answer(request);
      return "reset";
    },
    resetMidChunk(request: StandInRequest): "reset" {
      const start = Number(/^bytes (\d+)-/.exec(request.headers["content-range"] ?? "")?.[1]);
      if (Number.isNaN(start) || request.body.length <= CHUNK_QUANTUM) return "reset";
      const headers = {
        ...request.headers,
        "content-range": `bytes ${start}-${start + CHUNK_QUANTUM - 1}/*`,
      };
      answer({ ...request, headers, body: request.body.subarray(0, CHUNK_QUANTUM) });
      return "reset";
    },
  });
}
