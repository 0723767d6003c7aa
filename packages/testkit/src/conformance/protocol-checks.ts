// What Airbyte's own test suites ask of a source.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isObject, propertiesOf } from "@gapless/core";
import { Ajv } from "ajv";
import addFormats from "ajv-formats";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { catalogOf, executableOf, runConnector } from "../connector.ts";
import { recordSchemaViolations, specViolations } from "../spec-rules.ts";
import type { Transcript } from "../transcript.ts";
import { type Baseline, keysOf, read, type Subject } from "./subject.ts";

function violations(schema: object, values: unknown[]): unknown[] {
  const validate = addFormats.default(new Ajv({ strict: false })).compile(schema);
  return values.flatMap((value) => (validate(value) ? [] : (validate.errors ?? []))).slice(0, 5);
}

export function protocolChecks(subject: Subject, baseline: () => Baseline): void {
  const { connector } = subject;

  test("spec is one message that obeys Airbyte's rules and accepts the config", async () => {
    const { messages, exitCode } = await runConnector(connector, "spec");
    const schema = messages[0]?.spec?.connectionSpecification ?? {};
    expect([messages.map(({ type }) => type), exitCode]).toEqual([["SPEC"], 0]);
    expect(specViolations(schema)).toEqual([]);
    expect(violations(schema, [baseline().service.config])).toEqual([]);
  });

  test("check gives one status and exit code 0, for good and for refused credentials", async () => {
    const { config, env } = baseline().service;
    const good = await runConnector(connector, "check", { config, env });
    const refused = await runConnector(connector, "check", { config: subject.refusedConfig(config), env });
    const outcome = (run: Transcript): unknown[] => [
      ...run.messages.flatMap(({ connectionStatus }) => connectionStatus?.status ?? []),
      run.exitCode,
    ];
    expect([outcome(good), outcome(refused)]).toEqual([
      ["SUCCEEDED", 0],
      ["FAILED", 0],
    ]);
  });

  test("a start_date in the future is warned of", async ({ skip }) => {
    const { config, env } = baseline().service;
    const { warnings } = await runConnector(connector, "check", {
      config: { ...config, start_date: "2999-03-04" },
      env,
    });
    if (warnings.some((warning) => warning.includes('"start_date" is unknown'))) skip("it takes none");
    expect(warnings).toContainEqual(expect.stringMatching(/2999-03-04.*in the future/));
  });

  test("the catalog has unique names, plain schemas, and keys and cursors that exist", () => {
    const { streams } = baseline();
    expect(new Set(streams.map(({ name }) => name)).size).toBe(streams.length);
    for (const { name, json_schema, source_defined_primary_key = [], default_cursor_field = [] } of streams) {
      const fields = new Map(propertiesOf(json_schema));
      expect(recordSchemaViolations(json_schema, name)).toEqual([]);
      expect(source_defined_primary_key, name).not.toEqual([]);
      for (const field of [...source_defined_primary_key.flat(), ...default_cursor_field]) {
        expect(String(fields.get(field)?.type), `${name}.${field}`).toMatch(/string|integer|number/);
      }
    }
  });

  const pathOf = (name: string): string => join(executableOf(connector), "../..", name);
  test("metadata.yaml agrees with the package and the catalog", ({ skip }) => {
    if (!existsSync(pathOf("metadata.yaml"))) return skip("only Airbyte's registry needs one");
    const file = (name: string): string => readFileSync(pathOf(name), "utf8");
    const { data } = parse(file("metadata.yaml"));
    expect(data.dockerImageTag).toBe(JSON.parse(file("package.json")).version);
    expect(data.allowedHosts.hosts).not.toEqual([]);
    expect(data.suggestedStreams.streams).not.toEqual([]);
    expect(baseline().streams.map(({ name }) => name)).toEqual(
      expect.arrayContaining(data.suggestedStreams.streams),
    );
  });

  test("every stream has records, each once, that fit its schema with no undeclared field", () => {
    const { streams, first } = baseline();
    for (const stream of streams) {
      const records = first.records(stream.name);
      const declared = isObject(stream.json_schema.properties) ? stream.json_schema.properties : {};
      const keys = keysOf(stream, records);
      expect(records.length > 0, `${stream.name} has records`).toBe(
        !subject.emptyStreams?.includes(stream.name),
      );
      expect(violations(stream.json_schema, records), stream.name).toEqual([]);
      expect([...new Set(records.flatMap(Object.keys))].filter((name) => !(name in declared))).toEqual([]);
      expect(keys, stream.name).toEqual([...new Set(keys)].filter((key) => !/^\[(null,?)+\]$/.test(key)));
    }
  });

  test("each stream starts, counts its records in its states, and completes after the last", () => {
    const { streams, first } = baseline();
    for (const { name } of streams) {
      const own = first.messages.filter(({ record, state, trace }) =>
        [
          record?.stream,
          state?.stream?.stream_descriptor.name,
          trace?.stream_status?.stream_descriptor.name,
        ].includes(name),
      );
      let uncounted = 0;
      for (const { record, state } of own) {
        if (state) expect([state.type, state.sourceStats?.recordCount]).toEqual(["STREAM", uncounted]);
        uncounted = state ? 0 : uncounted + Number(record !== undefined);
      }
      expect(first.statuses(name).join(" ")).toMatch(/^STARTED (RUNNING )*COMPLETE$/);
      expect(own.slice(-2).map(({ type }) => type)).toEqual(["STATE", "TRACE"]);
    }
  });

  test("full refresh gives everything, whatever the batch size and the saved state", async () => {
    const { service, streams, first } = baseline();
    const options = { syncMode: "full_refresh", config: { max_records_per_sync: 1 }, state: first.state };
    const again = await read(connector, service, streams, options);
    for (const stream of streams) {
      expect(keysOf(stream, again.records(stream.name))).toEqual(keysOf(stream, first.records(stream.name)));
    }
  });

  test("discover's output serves as the catalog, and the states that a run printed as the next one's", async () => {
    const { service, streams, first } = baseline();
    const catalog = (await runConnector(connector, "discover", service)).stdout;
    const suggested: string[] = JSON.parse(catalog).catalog.suggested_streams;
    const state = first.stdout.replace(/^\{"type":"RECORD".*\n/gm, "");
    const [piped, usual] = await Promise.all([
      runConnector(connector, "read", { ...service, catalog, state }),
      read(
        connector,
        service,
        streams.filter(({ name }) => suggested.includes(name)),
        { state: first.state },
      ),
    ]);
    expect(piped.exitCode).toBe(0);
    for (const stream of streams) {
      expect(piped.statuses(stream.name).includes("COMPLETE")).toBe(suggested.includes(stream.name));
      expect(keysOf(stream, piped.records(stream.name))).toEqual(keysOf(stream, usual.records(stream.name)));
    }
  });

  test("an unknown stream fails alone, and an invalid catalog is an error", async () => {
    const { service, batched } = baseline();
    const unknown = await runConnector(connector, "read", {
      ...service,
      catalog: catalogOf(["nope", batched.name]),
    });
    const invalid = await runConnector(connector, "read", {
      ...service,
      catalog: catalogOf(["nope"], "INVALID"),
    });
    expect([unknown.statuses("nope").at(-1), unknown.statuses(batched.name).at(-1)]).toEqual([
      "INCOMPLETE",
      "COMPLETE",
    ]);
    expect([unknown.exitCode, unknown.errors.length, invalid.exitCode, invalid.errors.length]).toEqual([
      1, 1, 1, 1,
    ]);
  });
}
