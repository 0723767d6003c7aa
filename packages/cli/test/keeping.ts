// An archive of one stand-in, whose `keep` changes between commands. A shorter one stands for time that has passed.
import { join } from "node:path";
import { eachRecord, openArchive } from "@gapless/archive";
import { expect, type TestContext } from "vitest";
import { readConnection } from "../src/connection/file.ts";
import { machine } from "./fixture.ts";

export function keeping({ onTestFinished }: TestContext, source: string, standIn, settings = {}) {
  onTestFinished(standIn.close);
  const here = machine({ ...standIn.env });
  const requests = standIn.requests ?? standIn.server.requests;
  const keep = (age?: string, config = {}) =>
    here.write("c.yaml", {
      source,
      to: "out",
      ...settings,
      config: { ...standIn.config, ...settings.config, ...config },
      keep: age,
    });
  keep();
  async function succeeding(...args: string[]) {
    const { code, stdout, stderr } = await here.run(...args, "c.yaml", "--json");
    expect(code, stderr).toBe(0);
    return JSON.parse(stdout);
  }
  /** `records` counts those of the incremental streams. */
  async function sync(...flags: string[]) {
    requests.splice(0);
    const { streams, warnings } = await succeeding("sync", "--strict", ...flags);
    const incremental = streams.filter(({ gaps }) => gaps !== null);
    const sum = (field: string) => incremental.reduce((all, stream) => all + stream[field], 0);
    return { records: sum("records"), gaps: sum("gaps"), warnings };
  }
  return {
    ...here,
    requests,
    keep,
    sync,
    succeeding,
    /** By stream, how many records it erased. */
    async compact(...flags: string[]) {
      const { erased } = await succeeding("compact", ...flags);
      return Object.fromEntries(erased.map(({ name, records }) => [name, records]));
    },
    /** Something of each stored version, sorted. */
    async stored(stream: string, pick: (record) => unknown) {
      const connection = await readConnection(join(here.folder, "c.yaml"));
      const found = [];
      const archive = await openArchive(await connection.destination.open(), connection);
      await eachRecord(archive, stream, ({ data }) =>
        found.push(data._ab_cdc_deleted_at ? "deleted" : pick(data)),
      );
      return found.sort();
    },
  };
}

export const IDLE = { records: 0, gaps: 0, warnings: [] };
export const text = (record) => record.text;
export const distinct = (values: unknown[]) => [...new Set(values)];
