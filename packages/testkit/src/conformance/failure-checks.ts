// How every source must meet a failing service.
import { isObject } from "@gapless/core";
import { expect, test } from "vitest";
import { runConnector } from "../connector.ts";
import type { Fault } from "../server.ts";
import { type Baseline, configure, keysOf, read, type Subject } from "./subject.ts";

function secretsIn(value: unknown, name = ""): string[] {
  if (isObject(value)) return Object.entries(value).flatMap(([key, item]) => secretsIn(item, key));
  return typeof value === "string" && /token$|key$|secret|session|hash|password|account_info/.test(name)
    ? [value]
    : [];
}

export function failureChecks(subject: Subject, baseline: () => Baseline): void {
  const { connector } = subject;

  test("429, 5xx, a reset, a hang, a cut body and a 200 of HTML cost no record", async ({
    skip,
    onTestFinished,
  }) => {
    const { service, streams, first } = baseline();
    const { server } = service;
    if (!server) return skip("the service does not speak HTTP");
    const limited: Fault = { status: 429, headers: { "retry-after": "1" }, json: {} };
    const waiting: Fault[] = [limited, 500, "reset", "html", 503, "hang", "cut"];
    let seen = 0;
    server.fault = () => (seen++ % 2 === 0 ? waiting.shift() : undefined);
    onTestFinished(() => {
      server.fault = undefined;
    });
    while (waiting.length > 0) {
      const run = await read(connector, service, streams, { env: { GAPLESS_TIMEOUT_SECONDS: "2" } });
      expect([run.errors, run.exitCode]).toEqual([[], 0]);
      for (const stream of streams) {
        expect(keysOf(stream, run.records(stream.name))).toEqual(keysOf(stream, first.records(stream.name)));
      }
    }
  });

  test("refused credentials give one config error, with no stack trace and no secret", async () => {
    const { service, streams, first } = baseline();
    const config = subject.refusedConfig(service.config);
    const run = await runConnector(connector, "read", {
      config,
      env: service.env,
      catalog: configure(streams),
    });
    expect(run.errors).toEqual([expect.objectContaining({ failure_type: "config_error" })]);
    expect([run.errors[0]?.stack_trace, run.exitCode, run.stderr, first.stderr]).toEqual([
      undefined,
      1,
      "",
      "",
    ]);
    const secrets = [...secretsIn(config), ...secretsIn(service.config)];
    expect(secrets).not.toEqual([]);
    expect(secrets.filter((secret) => run.stdout.includes(secret) || first.stdout.includes(secret))).toEqual(
      [],
    );
  });
}
