// What the streams share that keep more in a feed's token than the service's own cursor.
import type * as z from "zod";
import { jsonIn } from "../json.ts";
import { unreadableState } from "../state/format.ts";
import { feed } from "../streams/declare.ts";
import type { ChangePage, ChangeRequest, Feed } from "../streams/feed.ts";
import type { Stream } from "../streams/reader.ts";
import type { Partition } from "../streams/stream.ts";

/** Gives the next page each time that it is called, for one partition in one sync. */
export type NextPage<Row> = (request: ChangeRequest) => Promise<ChangePage<Row>>;

/** A row is stamped a little before it can be read, so some look-back is needed whatever the config says. */
export const SHORTEST_LOOKBACK_MS = 60_000;

/** A feed whose reading is begun once in each sync, from the stored token. */
export function feedOfPages<Service, Schema extends z.ZodType, Part extends Partition>(
  stream: Omit<Feed<Service, Schema, Part>, "changes">,
  begin: (service: Service, partition: Part, first: ChangeRequest) => NextPage<z.input<Schema>>,
): Stream<Service> {
  const declare = (): Stream<Service> => {
    const begun = new Map<string, NextPage<z.input<Schema>>>();
    return feed<Service, Schema, Part>({
      ...stream,
      changes(service, partition, request) {
        const nextPage = begun.get(partition.id) ?? begin(service, partition, request);
        begun.set(partition.id, nextPage);
        return nextPage(request);
      },
    });
  };
  return { ...declare(), needsServiceTime: true, open: (service) => declare().open(service) };
}

export function readToken<Shape extends z.ZodType>(
  stream: string,
  shape: Shape,
  json: string,
): z.output<Shape> {
  const { data } = shape.safeParse(jsonIn(json));
  if (data === undefined)
    throw unreadableState(stream, "its token is damaged, or is that of another kind of stream");
  return data;
}
