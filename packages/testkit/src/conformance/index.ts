import { afterAll, beforeAll, describe, expect } from "vitest";
import { failureChecks } from "./failure-checks.ts";
import { incrementalChecks } from "./incremental-checks.ts";
import { outageCheck } from "./outage-check.ts";
import { protocolChecks } from "./protocol-checks.ts";
import { type Baseline, discover, keysOf, read, type Service, type SubjectWithTrials } from "./subject.ts";
import { timeLimitChecks } from "./time-limit-checks.ts";
import { trialChecks } from "./trial-checks.ts";

export { batchTable } from "./batch-table.ts";

/** Declares the tests that every source must pass, run on its built executable. */
export function conformance<Own extends Service>(subject: SubjectWithTrials<Own>): void {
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
    outageCheck(subject, () => baseline);
    if (!subject.batched) return;
    incrementalChecks(subject, () => baseline);
    timeLimitChecks(subject, () => baseline);
    trialChecks(subject, () => baseline);
  });
}
