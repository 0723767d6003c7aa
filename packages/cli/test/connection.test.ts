import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseConfig, sourceSettings } from "@gapless/core";
import { scratchFolder } from "@gapless/testkit";
import { expect, test, vi } from "vitest";
import { parse } from "yaml";
import * as z from "zod";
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
  [
    "no-break spaces",
    clean.replaceAll(": ", ":\u00a0").replaceAll("  ", "\u00a0 ").replace("to:", "to\u00a0:"),
  ],
  [
    "comments and no-break spaces in JSON",
    `// Slack\n{ /* a "note" */ "source":\u00a0"slack", // it's mine\n${JSON.stringify({ ...parse(clean), source: undefined }).slice(1)}`,
  ],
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
  [clean.replace("gs://bucket", "$HOME"), /holds \$HOME.*Write \$\{HOME\}/],
  [clean.replace("bucket", "$bucket"), /Write \$\{bucket\}/],
  [clean.replace("gs://bucket", "C:/%USERNAME%"), /Write \$\{USERNAME\}/],
  [clean.replace("${A_TOKEN}", "$A_TOKEN"), /"config.api_token" is \$A_TOKEN.*Write \$\{A_TOKEN\}/],
  [clean.replace("gs:", "gs"), /write gs:\/\/bucket\/path/],
  [clean.replace("gs:", "GS;"), /write gs:\/\/bucket\/path/],
  [clean.replace("/path", "/path // mine"), /comment starts with #/],
  [`// mine\n${clean}`, /comment starts with #/],
  [["```yaml", clean, "```"].join("\n"), /Remove the lines with ```/],
  ["", /should hold the keys/],
] as const)("mistake %# is named", async ([content, message]) => {
  await expect(read(content)).rejects.toThrow(message);
});

test("an archive that lies in a folder named $HOME goes on there", async () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, "$HOME/archive/_gapless"), { recursive: true });
  writeFileSync(join(folder, "c.yaml"), "source: slack\nto: $HOME/archive");
  const { destination } = await readConnection(join(folder, "c.yaml"));
  expect(destination.config.destination_path).toBe(join(folder, "$HOME/archive"));
});

test.for(["config:\n  lookback_window: 1.5E+00", '{"config": {"lookback_window": 15e-01},'])(
  "a number with an exponent reaches the source as that number: %s",
  async (start) => {
    const rest = start.startsWith("{") ? '"source": "slack", "to": "out"}' : "source: slack\nto: out";
    const { config } = await read(`${start}\n${rest}`);
    const parsed = parseConfig({ config: z.object(sourceSettings) }, config, {
      secret() {},
      unknownField() {},
    });
    expect(parsed.config.lookback_window).toBe(1.5);
  },
);
