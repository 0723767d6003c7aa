import { createHash, createHmac } from "node:crypto";
import type { StandInRequest } from "../server.ts";
import { GcsError } from "./bucket.ts";

export const HMAC_CREDENTIAL = {
  credential_type: "HMAC_KEY",
  hmac_key_access_id: "GOOG1EDUMMYACCESSID",
  hmac_key_secret: "dummy/hmac+secret/for/the/stand/in/00000",
} as const;

const AUTHORIZATION =
  /^(AWS4|GOOG4)-HMAC-SHA256 Credential=([^/]+)\/(\S+), ?SignedHeaders=(\S+), ?Signature=(\w+)$/;

function percentEncoded(text: string): string {
  const bytes = Array.from(Buffer.from(text), (byte) => {
    const character = String.fromCharCode(byte);
    return /[\w.~-]/.test(character) ? character : `%${byte.toString(16).toUpperCase().padStart(2, "0")}`;
  });
  return bytes.join("");
}

/** Checks a version 4 signature, and gives the prefix of the request's extension headers. */
export function verifySignature({ method, path, query, headers }: StandInRequest): "x-amz" | "x-goog" {
  const [, family, accessId, scope = "", signedNames = "", signature] =
    AUTHORIZATION.exec(headers.authorization ?? "") ?? [];
  if (!family) throw new GcsError(403, "AccessDenied", "Anonymous caller.");
  if (accessId !== HMAC_CREDENTIAL.hmac_key_access_id) {
    throw new GcsError(403, "InvalidAccessKeyId", "The access key ID does not exist.");
  }
  const prefix = family === "AWS4" ? "x-amz" : "x-goog";
  const extensions = Object.keys(headers).filter((name) => /^x-(amz|goog)-/.test(name));
  if (extensions.some((name) => !name.startsWith(prefix))) {
    throw new GcsError(400, "ExcessHeaderValues", "Requests cannot specify both x-amz and x-goog headers.");
  }
  const names = signedNames.split(";");
  const parameters = [...query].map(([name, value]) => `${percentEncoded(name)}=${percentEncoded(value)}`);
  const canonical = [
    method,
    decodeURIComponent(path).split("/").map(percentEncoded).join("/"),
    parameters.sort().join("&"),
    ...names.map((name) => `${name}:${headers[name]}`),
    "",
    signedNames,
    headers[`${prefix}-content-sha256`],
  ];
  let key = Buffer.from(family + HMAC_CREDENTIAL.hmac_key_secret);
  for (const step of scope.split("/")) key = createHmac("sha256", key).update(step).digest();
  const digest = createHash("sha256").update(canonical.join("\n")).digest("hex");
  const statement = `${family}-HMAC-SHA256\n${headers[`${prefix}-date`]}\n${scope}\n${digest}`;
  const isRight =
    scope.endsWith(family === "AWS4" ? "/s3/aws4_request" : "/storage/goog4_request") &&
    ["host", ...extensions].every((name) => names.includes(name)) &&
    signature === createHmac("sha256", key).update(statement).digest("hex");
  if (!isRight) throw new GcsError(403, "SignatureDoesNotMatch", "The signature does not match.");
  return prefix;
}
