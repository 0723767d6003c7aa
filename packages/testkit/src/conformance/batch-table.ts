import { BEGINNING, parseState } from "@gapless/core";
import { expect, test } from "vitest";
import { catalogOf, runConnector } from "../connector.ts";
import type { StateBody } from "../transcript.ts";
import type { Service } from "./subject.ts";

export interface TableSubject {
  connector: string;
  stream: string;
  /** Starts a stand-in with one empty partition. `add` makes its next item, and gives that item's position. */
  start(): Promise<Service & { add(number: number): bigint }>;
  numberOf(record: Record<string, unknown>): number;
}

/** With a batch of 5, which records each run gives and which ranges it leaves. */
export function batchTable({ connector, stream, start, numberOf }: TableSubject): void {
  test("batches of 5 give the newest first, and close their gaps in turn", async ({ onTestFinished }) => {
    const service = await start();
    onTestFinished(() => service.close());
    const numbers = new Map<bigint, number | string>([[BEGINNING, "beginning"]]);
    let state: StateBody[] = [];
    const syncUpTo = async (newest: number): Promise<{ records: number[]; ranges: unknown }> => {
      while (numbers.size <= newest) numbers.set(service.add(numbers.size), numbers.size);
      const config = { ...service.config, max_records_per_sync: 5 };
      const run = await runConnector(connector, "read", {
        ...service,
        config,
        catalog: catalogOf([stream]),
        state,
      });
      expect(run.errors).toEqual([]);
      state = run.state;
      const ranges = parseState(stream, state[0]?.stream?.stream_state ?? {})
        .partitions.flatMap((partition) => partition.ranges ?? [])
        .map((range) => [numbers.get(range.newest), numbers.get(range.oldest)].join("-"));
      return { records: run.records().map(numberOf), ranges };
    };

    expect(await syncUpTo(10)).toEqual({ records: [10, 9, 8, 7, 6], ranges: ["10-6"] });
    expect(await syncUpTo(30)).toEqual({ records: [30, 29, 28, 27, 26], ranges: ["30-26", "10-6"] });
    expect(await syncUpTo(32)).toEqual({ records: [32, 31, 25, 24, 23], ranges: ["32-23", "10-6"] });
    expect((await syncUpTo(32)).records).toEqual([22, 21, 20, 19, 18]);
    expect((await syncUpTo(32)).records).toEqual([17, 16, 15, 14, 13]);
    expect((await syncUpTo(32)).records).toEqual([12, 11, 5, 4, 3]);
    expect(await syncUpTo(32)).toEqual({ records: [2, 1], ranges: ["32-beginning"] });
  });
}
