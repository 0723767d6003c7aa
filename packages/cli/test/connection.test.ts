import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "@gapless/testkit";
import { expect, test, vi } from "vitest";
import { readConnection } from "../src/connection/file.ts";

async function read(content: string | Buffer) {
  const path = join(scratchFolder(), "c.yaml");
  writeFileSync(path, content);
  const { source, streams, destination, config } = await readConnection(path);
  return { source: source.name, streams, destination: destination.config, config: config() };
}

vi.stubEnv("A_TOKEN", "$& ${NOT_EXPANDED}");
const clean = `source: slack
config:
  api_token: "\${A_TOKEN}"
  channel_filter: ["#general", "1234567890123456789"]
streams: [users, threads]
to: gs://bucket/path
format: parquet
`;

test("a clean file is read as written", async () => {
  expect(await read(clean)).toEqual({
    source: "slack",
    streams: ["users", "threads"],
    config: { api_token: "$& ${NOT_EXPANDED}", channel_filter: ["#general", "1234567890123456789"] },
    destination: {
      gcs_bucket_name: "bucket",
      gcs_bucket_path: "path",
      credential: { credential_type: "APPLICATION_DEFAULT" },
      format: { format_type: "Parquet", compression_codec: "SNAPPY" },
    },
  });
});

test.for([
  ["UTF-16 and CRLF", Buffer.from(`\ufeff${clean.replaceAll("\n", "\r\n")}`, "utf16le")],
  ["bare carriage returns", clean.replaceAll("\n", "\r")],
  ["a byte-order mark", `\ufeff${clean}`],
  ["other capitals", clean.replace("slack", "Source-Slack").replace("parquet", "Parquet")],
  ["streams as text", clean.replace("[users, threads]", "users, threads")],
  [
    "a bare #channel and a large number",
    clean.replace(/\["#.*/, "\n    - #general\n    - 1234567890123456789"),
  ],
  [
    "a bare variable in brackets",
    clean.replace(
      /config:.*?\]/s,
      'config: { api_token: ${A_TOKEN}, channel_filter: ["#general", 1234567890123456789] }',
    ),
  ],
] as const)("a file with %s reads the same", async ([, content]) => {
  expect(await read(content)).toEqual(await read(clean));
});

test.for([
  [clean.replace("A_TOKEN", "UNSET_TOKEN"), /\$\{UNSET_TOKEN\}, which is not set/],
  [clean.replace("streams", "straems"), /"straems".*Did you mean "streams"/],
  [clean.replace("slack", "slak"), /Did you mean "slack"/],
  [clean.replace("gs:", "s3:"), /s3:, which is not supported/],
  [clean.replace("parquet", "xml"), /"format" must be "jsonl" or/],
  [clean.replace(/\["#.*/, "#general"), /"channel_filter" for a comment/],
  [clean.replace('"${A_TOKEN}"', '"hush'), /^(?!.*hush).*not valid YAML/],
  [`${clean}to: again`, /duplicate key/],
  ["", /should hold the keys/],
] as const)("mistake %# is named", async ([content, message]) => {
  await expect(read(content)).rejects.toThrow(message);
});
