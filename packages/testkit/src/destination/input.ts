// What a source sends to a destination, and the way back from its JSONL.
import { gunzipSync } from "node:zlib";

export const EMITTED_AT = 1_700_000_000_123;

/** Give `data` as JSON text where JavaScript could not hold its numbers or keys. */
export function recordLine(stream: string, data: object | string, namespace?: string): string {
  const text = typeof data === "string" ? data : JSON.stringify(data);
  const head = JSON.stringify({ stream, namespace, emitted_at: EMITTED_AT }).slice(0, -1);
  return `{"type":"RECORD","record":${head},"data":${text}}}`;
}

/** A record that points to a staged file. */
export function fileLine(
  stream: string,
  staged: string,
  name: string | undefined,
  size: number | undefined,
): string {
  const file_reference = { staging_file_url: staged, source_file_relative_path: name, file_size_bytes: size };
  const record = { stream, emitted_at: EMITTED_AT, data: { name }, file_reference };
  return JSON.stringify({ type: "RECORD", record });
}

/** A record that its source emitted at another time than the rest. */
export function recordLineAt(emittedAt: number, stream: string, data: object | string): string {
  return recordLine(stream, data).replace(String(EMITTED_AT), String(emittedAt));
}

export function stateLine(name: string, stream_state: object = {}): string {
  return JSON.stringify({
    type: "STATE",
    state: { type: "STREAM", stream: { stream_descriptor: { name }, stream_state } },
  });
}

export function statusLine(name: string, status: string): string {
  const stream_status = { stream_descriptor: { name }, status };
  return JSON.stringify({
    type: "TRACE",
    trace: { type: "STREAM_STATUS", emitted_at: EMITTED_AT, stream_status },
  });
}

export function linesOf(lines: readonly string[]): string {
  return lines.map((line) => `${line}\n`).join("");
}

/** An entry of a configured catalog, which appends unless told otherwise. */
export function configured(
  name: string,
  {
    schema = {},
    namespace,
    ...settings
  }: { schema?: object; namespace?: string; [setting: string]: unknown } = {},
): object {
  const stream = { name, namespace, json_schema: schema };
  return { stream, sync_mode: "full_refresh", destination_sync_mode: "append", ...settings };
}

/** The records in an unflattened JSONL file, gzipped or not. */
export function jsonlRecords(file: Buffer): Record<string, unknown>[] {
  const text = (file[0] === 0x1f ? gunzipSync(file) : file).toString();
  return text
    .split("\n")
    .slice(0, -1)
    .map((line) => JSON.parse(line)._airbyte_data);
}
