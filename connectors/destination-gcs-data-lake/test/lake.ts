// A warehouse in a folder, and short ways to sync into it and to read it.
import { readFileSync, writeFileSync } from "node:fs";
import { finished, runConnector, scratchFolder, startConnector } from "@gapless/testkit";
import { configured, linesOf, recordLine, stateLine, statusLine } from "@gapless/testkit/destination";
import { hintedMetadata, printWithIds, readTable, type TableMetadata } from "@gapless/testkit/iceberg";
import { expect } from "vitest";

export const CONNECTOR = "destination-gcs-data-lake";
export const LEFTOVERS = "_airbyte_additional_properties";

export const typed = (types: Record<string, string | object>) => ({
  type: "object",
  properties: Object.fromEntries(
    Object.entries(types).map(([name, type]) => [name, typeof type === "string" ? { type } : type]),
  ),
});
export const TIMESTAMP = { type: "string", format: "date-time" };
export const NOTES = typed({
  id: "integer",
  version: "integer",
  text: "string",
  _ab_cdc_deleted_at: TIMESTAMP,
});
export const DEDUPE = {
  destination_sync_mode: "append_dedup",
  primary_key: [["id"]],
  cursor_field: ["version"],
};
export const OVERWRITE = { destination_sync_mode: "overwrite" };
export const DELETED = { _ab_cdc_deleted_at: "2026-01-01T00:00:00Z" };
export const DONE = [stateLine("notes"), statusLine("notes", "COMPLETE")];

export const notes = (settings: object = {}) => [configured("notes", { schema: NOTES, ...settings })];
export const records = (...data: (object | string)[]) => data.map((each) => recordLine("notes", each));
export const numbered = (...ids: number[]) => records(...ids.map((id) => ({ id })));
export const idsOf = (rows: Record<string, unknown>[]) =>
  rows.map(({ id }) => Number(id)).sort((a, b) => a - b);

/** Without the metadata columns and the nulls, in the order of their JSON. */
export function plain(rows: Record<string, unknown>[]) {
  const shown = ([name, value]: [string, unknown]) =>
    value !== null && (name === LEFTOVERS || !name.startsWith("_airbyte"));
  const text = (row: object) =>
    JSON.stringify(row, (_, value) => (typeof value === "bigint" ? String(value) : value));
  return rows
    .map((row) => Object.fromEntries(Object.entries(row).filter(shown)))
    .sort((a, b) => (text(a) < text(b) ? -1 : 1));
}

export function columnsOf(metadata: TableMetadata) {
  const { fields = [] } =
    metadata.schemas.find((schema) => schema["schema-id"] === metadata["current-schema-id"]) ?? {};
  return Object.fromEntries(
    fields.filter(({ name }) => !name.startsWith("_airbyte")).map(({ name, type }) => [name, type]),
  );
}

export function lakeIn(config: object = {}, env: Record<string, string> = {}) {
  const folder = scratchFolder();
  const invocation = (streams: object[], more: object = {}) => ({
    config: {
      warehouse_location: folder,
      namespace: "ns",
      catalog_type: { catalog_type: "FILESYSTEM" },
      ...config,
      ...more,
    },
    catalog: { streams },
    env: {
      GAPLESS_RETRY_SECONDS: "2",
      GAPLESS_API_URL: "http://127.0.0.1:9",
      STORAGE_EMULATOR_HOST: "http://127.0.0.1:9",
      ...env,
    },
  });
  const metadata = (table = "ns/notes") => hintedMetadata(`${folder}/${table}`);
  const write = (streams: object[], lines: string[], more?: object) =>
    runConnector(CONNECTOR, "write", { ...invocation(streams, more), stdin: linesOf(lines) });
  return {
    folder,
    metadata,
    write,
    check: (more?: object) => runConnector(CONNECTOR, "check", invocation([], more)),
    rows: async (table?: string) => (await readTable(metadata(table))).rows,

    /** A run that must succeed. */
    async sync(streams: object[], lines: string[], more?: object) {
      const run = await write(streams, lines, more);
      expect([run.errors, run.exitCode]).toEqual([[], 0]);
      return run;
    },

    /** A run that commits at every state, and takes its input when the test gives it. */
    start(streams: object[]) {
      const child = startConnector(
        CONNECTOR,
        "write",
        invocation(streams, { flush_interval_seconds: 0.001 }),
      );
      const transcript = finished(child);
      let [sent, output] = [0, ""];
      let onOutput = () => {};
      child.stdout.on("data", (chunk) => {
        output += chunk;
        onOutput();
      });
      return {
        child,
        /** Resolves to whether the lines were acknowledged before the run ended. */
        send(lines: string[]) {
          const mark = `sent-${++sent}.`;
          child.stdin.write(linesOf([...lines, stateLine("notes", { mark })]));
          return new Promise<boolean>((resolve) => {
            onOutput = () => void (output.includes(mark) && resolve(true));
            void transcript.then(() => resolve(output.includes(mark)));
          });
        },
        end(lines: string[] = []) {
          child.stdin.end(linesOf(lines));
          return transcript;
        },
      };
    },

    /** Commits a change as another engine would. */
    alter(change: (table: TableMetadata) => void) {
      const table = metadata();
      const hint = `${table.location}/metadata/version-hint.text`;
      const version = Number(readFileSync(hint)) + 1;
      change(table);
      writeFileSync(hint.replace("version-hint.text", `v${version}.metadata.json`), printWithIds(table));
      writeFileSync(hint, String(version));
    },
  };
}
