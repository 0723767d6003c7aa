// Streams over a service that lists what has changed since a time, oldest first.
import type * as z from "zod";
import { SystemError } from "../errors.ts";
import { PageSize } from "../requests/page-size.ts";
import type { Change, KeptChange } from "../streams/feed.ts";
import type { ListPage } from "../streams/list.ts";
import type { Stream } from "../streams/reader.ts";
import type { Incremental, Partition, Sized } from "../streams/stream.ts";
import { feedOfPages, SHORTEST_LOOKBACK_MS } from "./own-token.ts";
import { firstPlace, placeIn, reopened, roundDown } from "./since-place.ts";
import { SinceReader } from "./since-reader.ts";

export interface SinceRequest<Part> extends Sized {
  partition: Part;
  /** Rows at this very time must be given too. Where the filter means "after", ask from a second earlier. */
  since: Date;
  /** The previous page's, with the same `since`. It is never stored. Throw `StaleToken` if it is refused. */
  token: string | undefined;
}

export interface UpdatedSince<Service, Schema extends z.ZodType, Part, Row>
  extends Incremental<Service, Schema, Part> {
  /** The rows that last changed at or after `since`, oldest first. */
  page(service: Service, request: SinceRequest<Part>): Promise<ListPage<Row>>;
  /** In epoch milliseconds. A row for which it is NaN is delivered all the same. */
  updatedAt(row: Row): number;
  /** The service gives at most `pageSize` rows and no token, so it is asked again from the last row's time. */
  capped?: boolean;
  /** The step of the filter and the stamps, whichever is coarser. A second by default. */
  precisionMs?: number;
  /** The whole row, by default. Where a field differs on every read, give the id and the time of change. */
  version?(row: Row): string;
}

export interface ChildrenOfUpdated<Service, Schema extends z.ZodType, Part, Parent>
  extends UpdatedSince<Service, Schema, Part, Parent> {
  parentId(parent: Parent): string;
  /** Every child of one parent. If it fails, that parent alone is set aside, by its id. */
  children(service: Service, parentId: string, partition: Part): Promise<z.input<Schema>[]>;
  /** How many children to expect, so that none is fetched past the batch. With 0 they are not asked for. */
  childCount?(parent: Parent): number | undefined;
}

interface Delivery<Service, Part, Row, Output> {
  changeOf(service: Service, partition: Part, row: Row): Change<Output>;
  /** Given where the records are not the row itself, and so are fetched. */
  retry?(service: Service, partition: Part, key: string): Promise<Output[]>;
}

const DAY_MS = 86_400_000;

/** A feed of each row that has changed. The look-back is read first, and then the history, oldest first. */
export function updatedSince<
  Service,
  Schema extends z.ZodType,
  Part extends Partition,
  Row extends z.input<Schema>,
>(stream: UpdatedSince<Service, Schema, Part, Row>): Stream<Service> {
  return declare(stream, { changeOf: (_service, _partition, row) => ({ records: () => [row] }) });
}

/** A feed of all the children of each parent that has changed. The service must stamp a parent when a child changes. */
export function childrenOfUpdated<Service, Schema extends z.ZodType, Part extends Partition, Parent>(
  stream: ChildrenOfUpdated<Service, Schema, Part, Parent>,
): Stream<Service> {
  const declared = declare(stream, {
    changeOf(service, partition, parent) {
      const key = stream.parentId(parent);
      const size = stream.childCount?.(parent);
      const records = size === 0 ? () => [] : () => stream.children(service, key, partition);
      return { records, size, kept: { key, name: `parent ${key}` } };
    },
    retry: (service, partition, key) => stream.children(service, key, partition),
  });
  return { ...declared, rereads: true };
}

function declare<Service, Schema extends z.ZodType, Part extends Partition, Row>(
  stream: UpdatedSince<Service, Schema, Part, Row>,
  delivery: Delivery<Service, Part, Row, z.input<Schema>>,
): Stream<Service> {
  const { name, pageSize, precisionMs: unitMs = 1000, version = JSON.stringify } = stream;
  const timeOf = (row: Row): number | undefined => {
    const time = stream.updatedAt(row);
    return Number.isFinite(time) ? roundDown(time, { unitMs }) : undefined;
  };

  /** Fails for as long as they fill a page. Rows leave that time as they are edited. */
  async function readCrowd(service: Service, partition: Part, time: number): Promise<z.input<Schema>[]> {
    const size = new PageSize(pageSize, pageSize);
    const { records } = await stream.page(service, {
      partition,
      since: new Date(time),
      token: undefined,
      size,
    });
    const crowd = records.filter((row) => (timeOf(row) ?? time) <= time);
    if (crowd.length >= pageSize) {
      throw new SystemError(
        `${crowd.length} or more rows share that time. The service gives no more than that at once, so the rest cannot be read until they change.`,
      );
    }
    const all: z.input<Schema>[] = [];
    for (const row of crowd) {
      const given = await delivery.changeOf(service, partition, row).records();
      all.push(...(Array.isArray(given) ? given : given.records));
    }
    return all;
  }

  const retry = async (
    service: Service,
    partition: Part,
    { key, note }: KeptChange,
  ): Promise<z.input<Schema>[]> =>
    note
      ? readCrowd(service, partition, Number(note))
      : ((await delivery.retry?.(service, partition, key)) ?? []);

  return feedOfPages<Service, Schema, Part>({ ...stream, retry }, (service, partition, first) => {
    const { now, token, startDate = 0, drainedAt } = first;
    const lookbackMs = Math.max(first.lookbackMs, SHORTEST_LOOKBACK_MS);
    const terms = { now, floor: roundDown(startDate, { unitMs }), lookbackMs, unitMs };
    // A child can change again under the stamp that its parent has just got, so that stamp proves nothing later.
    const isUnsettled = (time = 0): boolean =>
      delivery.retry !== undefined && time + unitMs > now && time < now + DAY_MS;
    const reader = new SinceReader<Row, z.input<Schema>>(
      {
        page: (since, token, size) =>
          stream.page(service, { partition, since: new Date(since), token, size }),
        isCapped: stream.capped === true,
        timeOf,
        versionOf: (row) => version(row) + (isUnsettled(timeOf(row)) ? now : ""),
        changeOf: (row) => delivery.changeOf(service, partition, row),
        crowdAt(time) {
          const key = `what changed at ${new Date(time).toISOString()}`;
          return {
            records: () => readCrowd(service, partition, time),
            kept: { key, name: key, note: String(time) },
          };
        },
      },
      token === undefined
        ? firstPlace(terms, first.isRefresh)
        : reopened(placeIn(name, token), drainedAt, terms),
      terms,
    );
    return ({ size }) => reader.nextPage(size);
  });
}
