import { expect, test } from "vitest";
import { BRIEF_RETRIES, complaintsOf, failRequests } from "./breaking.ts";
import { type Baseline, keysOf, read, type Subject } from "./subject.ts";

export function outageCheck({ connector }: Subject, baseline: () => Baseline): void {
  test("an outage ends with one transient error, and sets nothing aside", async ({ onTestFinished }) => {
    const { service, streams, first } = baseline();
    onTestFinished(() => failRequests(service, undefined));
    let requests = 0;
    let answered = Infinity;
    failRequests(service, () => ++requests > answered);
    await read(connector, service, streams);

    // It begins halfway through the sync, when much has already succeeded.
    answered = requests + Math.floor(requests / 2);
    const cut = await read(connector, service, streams, { env: BRIEF_RETRIES });
    expect(cut.errors).toEqual([expect.objectContaining({ failure_type: "transient_error" })]);
    expect(cut.exitCode).toBe(1);

    answered = Infinity;
    const next = await read(connector, service, streams, { state: cut.state });
    expect([next.errors, next.exitCode]).toEqual([[], 0]);
    expect([cut, next].flatMap(complaintsOf).filter((text) => /set aside/i.test(text))).toEqual([]);
    for (const stream of streams) {
      const keys = keysOf(stream, [...cut.records(stream.name), ...next.records(stream.name)]);
      expect(new Set(keys), stream.name).toEqual(new Set(keysOf(stream, first.records(stream.name))));
    }
  });
}
