import type * as z from "zod";
import { Refusal, TransientError } from "../errors.ts";
import { isObject } from "../json.ts";
import { OutOfTime } from "../requests/task.ts";
import { JOBS_IN_FLIGHT, rotate } from "./rotation.ts";
import type { Stream } from "./run.ts";
import { FORMAT_VERSION } from "./state/format.ts";
import { type List, type ListPage, StaleToken } from "./streams.ts";

export const MOST_RESTARTS = 3;

/** A stream that is read whole on every sync, optionally once for each of its parents. */
export function list<Service, Schema extends z.ZodType, Parent = undefined>(
  stream: List<Service, Schema, Parent>,
): Stream<Service> {
  const keyOf = (record: unknown): string =>
    JSON.stringify(
      isObject(record) && stream.primaryKey.length > 0
        ? stream.primaryKey.map((name) => record[name])
        : record,
    );
  return {
    ...stream,
    kind: "list",
    async read({ service, emitter, warn, abandon }) {
      const finished = await rotate({
        queue: stream.parents ? [...(await stream.parents(service))] : [undefined as Parent],
        width: () => JOBS_IN_FLIGHT,
        abandon,
        async serve(parent) {
          try {
            for await (const records of pagesOf((token) => stream.page(service, token, parent), keyOf)) {
              for (const record of records) emitter.record(record);
              await emitter.drained();
            }
          } catch (error) {
            if (!(error instanceof Refusal)) throw error;
            warn(error.message);
          }
          return false;
        },
      });
      if (!finished) throw new OutOfTime();
      emitter.track(() => ({ format_version: FORMAT_VERSION, partitions: [] }));
    },
  };
}

/** Every item of a paged listing, each once. */
export async function listAll<Item>(
  page: (token: string | undefined) => Promise<ListPage<Item>>,
  keyOf: (item: Item) => string,
): Promise<Item[]> {
  return (await Array.fromAsync(pagesOf(page, keyOf))).flat();
}

/** A refused or repeated token restarts the listing. It never counts as its end. */
async function* pagesOf<Item>(
  page: (token: string | undefined) => Promise<ListPage<Item>>,
  keyOf: (item: Item) => string,
): AsyncGenerator<Item[]> {
  const keys = new Set<string>();
  const isNew = (item: Item): boolean => keys.size < keys.add(keyOf(item)).size;
  for (let restarts = 0; ; restarts++) {
    const tokens = new Set<string>();
    try {
      for (let token: string | undefined; ; ) {
        const answer = await page(token);
        yield answer.records.filter(isNew);
        if (!answer.token) return;
        if (tokens.has(answer.token)) throw new StaleToken("The service repeated a page token");
        token = answer.token;
        tokens.add(token);
      }
    } catch (error) {
      if (!(error instanceof StaleToken)) throw error;
      if (restarts === MOST_RESTARTS) {
        throw new TransientError(`${error.message}, also after the listing was restarted. Run again later.`);
      }
    }
  }
}
