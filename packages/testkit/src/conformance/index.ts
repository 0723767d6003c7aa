import { afterAll, beforeAll, describe, expect } from "vitest";
import type { CatalogStream, Transcript } from "../transcript.ts";
import { failureChecks } from "./failure-checks.ts";
import { incrementalChecks } from "./incremental-checks.ts";
import { protocolChecks } from "./protocol-checks.ts";
import { discover, keysOf, read, type Service, type Subject } from "./subject.ts";

export { batchTable } from "./batch-table.ts";

/** A first read of every stream, which the checks compare their own runs with. */
export interface Baseline {
  service: Service;
  streams: CatalogStream[];
  first: Transcript;
  batched: CatalogStream;
  batchedKeys: string[];
}

/** Declares the tests that every source must pass, run on its built executable. */
export function conformance(subject: Subject): void {
  describe(`${subject.connector} conforms`, () => {
    let baseline: Baseline;
    beforeAll(async () => {
      const service = await subject.start();
      const streams = await discover(subject.connector, service);
      const first = await read(subject.connector, service, streams);
      const batched = streams.find(({ name }) => name === (subject.batched ?? name));
      if (!batched) throw new Error(`The catalog has no stream ${subject.batched}.`);
      baseline = {
        service,
        streams,
        first,
        batched,
        batchedKeys: keysOf(batched, first.records(batched.name)),
      };
      expect([first.errors, first.exitCode]).toEqual([[], 0]);
    });
    afterAll(() => baseline?.service.close());
    protocolChecks(subject, () => baseline);
    failureChecks(subject, () => baseline);
    if (subject.batched) incrementalChecks(subject, () => baseline);
  });
}
