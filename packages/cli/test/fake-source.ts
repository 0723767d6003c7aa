// Small Airbyte sources that owe nothing to Gapless's core.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { recordsInFolder } from "@gapless/testkit/crash";
import { machine } from "./fixture.ts";

const SCHEMA = {
  type: "object",
  properties: { id: { type: "integer" }, name: { type: ["null", "string"] } },
};

export const list = (name: string, more = {}) => ({
  name,
  json_schema: SCHEMA,
  supported_sync_modes: ["full_refresh"],
  ...more,
});

export const incremental = (name: string, more = {}) =>
  list(name, {
    supported_sync_modes: ["full_refresh", "incremental"],
    source_defined_cursor: true,
    default_cursor_field: ["id"],
    source_defined_primary_key: [["id"]],
    ...more,
  });

export interface Fake {
  spec?: object;
  streams?: object[];
  /** Each is JavaScript that can use the names which `programOf` defines. */
  check?: string;
  discover?: string;
  read?: string;
}

/** The program notes each call in calls.jsonl, in its working directory, with its files as text. */
export function programOf({ spec = {}, streams = [incremental("items")], ...commands }: Fake): string {
  return `
const fs = process.getBuiltinModule("fs");
const [command, ...flags] = process.argv.slice(2);
const text = (name) => (flags.includes(name) ? fs.readFileSync(flags[flags.indexOf(name) + 1], "utf8") : undefined);
const call = { command, config: text("--config"), catalog: text("--catalog"), state: text("--state") };
fs.appendFileSync("calls.jsonl", JSON.stringify(call) + "\\n");
const [config, state] = [call.config, call.state].map((each) => each && JSON.parse(each));
const say = (message) => console.log(typeof message === "string" ? message : JSON.stringify(message));
const record = (stream, data, namespace) => say({ record: { data, emitted_at: Date.now(), namespace, stream }, type: "RECORD" });
const checkpoint = (name, stream_state, namespace) =>
  say({ type: "STATE", state: { type: "STREAM", stream: { stream_descriptor: { name, namespace }, stream_state } } });
const status = (name, status) => say({ type: "TRACE", trace: { type: "STREAM_STATUS", stream_status: { stream_descriptor: { name }, status } } });
const log = (level, message) => say({ type: "LOG", log: { level, message } });
const error = (error) => say({ type: "TRACE", trace: { type: "ERROR", error } });
const rotate = (config) => say({ type: "CONTROL", control: { type: "CONNECTOR_CONFIG", connectorConfig: { config } } });
if (command === "spec") say({ type: "SPEC", spec: { connectionSpecification: { type: "object", ...${JSON.stringify(spec)} } } });
if (command === "check") { ${commands.check ?? ""}; say({ type: "CONNECTION_STATUS", connectionStatus: { status: "SUCCEEDED" } }); }
if (command === "discover") { ${commands.discover ?? ""}; say({ type: "CATALOG", catalog: { streams: ${JSON.stringify(streams)} } }); }
if (command === "read") { ${commands.read ?? ""} }
`;
}

/** A machine whose c.yaml copies the source acme/main.js into ./out. */
export function fakeMachine(fake: Fake, connection = {}, env: Record<string, string> = {}) {
  const here = machine(env);
  const put = (path: string, content: string, mode = 0o644) => {
    mkdirSync(dirname(join(here.folder, path)), { recursive: true });
    writeFileSync(join(here.folder, path), content, { mode });
  };
  const read = (path: string) => readFileSync(join(here.folder, path), "utf8");
  const file = { source: "./acme/main.js", to: "out", ...connection };
  const install = (changes: Fake = {}) => put("acme/main.js", programOf({ ...fake, ...changes }));
  install();
  here.write("c.yaml", file);
  const calls = (command: string) =>
    read("calls.jsonl")
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line))
      .filter((call) => call.command === command);
  return {
    ...here,
    file,
    put,
    read,
    install,
    calls,
    has: (path: string) => existsSync(join(here.folder, path)),
    sync: (...flags: string[]) => here.json("sync", "c.yaml", ...flags),
    /** What the latest read got as its state. */
    lastState: () => JSON.parse(calls("read").at(-1).state ?? "null"),
    ids: (stream: string) => recordsInFolder(join(here.folder, "out"), stream).map(({ id }) => id),
  };
}

export const counts = (summary) =>
  Object.fromEntries(summary.streams.map(({ name, records }) => [name, records]));
