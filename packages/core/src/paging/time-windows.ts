import type * as z from "zod";
import { epochClock } from "../ranges/clock.ts";
import { FUTURE, higher, lower } from "../ranges/ranges.ts";
import { timeline } from "../streams/declare.ts";
import type { Stream } from "../streams/reader.ts";
import { type Incremental, keyOfRecord, type Partition } from "../streams/stream.ts";
import type { Page, PageRequest } from "../streams/timeline.ts";

export interface TimeWindow<Part> {
  partition: Part;
  /** Whole seconds. Rows at `from` must be given. Those at `to` may be, and are left to the next window. */
  from: Date;
  to: Date;
}

export interface TimeWindows<Service, Schema extends z.ZodType, Part, Row>
  extends Omit<Incremental<Service, Schema, Part>, "pageSize"> {
  /** The longest window to ask for. Its rows are held in memory. */
  windowMs: number;
  /** No row is older. Without a `start_date`, windows are asked for back to here. */
  earliest: Date;
  /** Every row of the window, in any order. */
  window(service: Service, window: TimeWindow<Part>): Promise<Row[]>;
  /** The time by which the service puts the row in a window, in epoch milliseconds. */
  time(row: Row): number;
  /** When it was last edited. It turns on the look-back and rechecking. */
  changedAt?(row: Row): number | undefined;
  /** How late a row can turn up; a minute by default. Younger rows are delivered again by the next sync. */
  settleMs?: number;
}

interface Placed<Row> {
  row: Row;
  position: bigint;
}

const SECOND_MS = 1000;
const SETTLE_MS = 60_000;
const clock = epochClock(SECOND_MS);

/** A timeline over a service that lists the rows between two times. The newest window is read first. */
export function timeWindows<
  Service,
  Schema extends z.ZodType,
  Part extends Partition,
  Row extends z.input<Schema>,
>(stream: TimeWindows<Service, Schema, Part, Row>): Stream<Service> {
  const { windowMs, earliest, window, time, changedAt, settleMs = SETTLE_MS, ...shape } = stream;
  const width = higher(1n, clock.positionAt(windowMs));

  async function page(service: Service, partition: Part, request: PageRequest): Promise<Page<Placed<Row>>> {
    const floor = higher(clock.positionAt(earliest.getTime()), (request.newerThan ?? -1n) + 1n);
    const to = lower(request.olderThan ?? FUTURE, clock.positionAt(request.now) + 1n);
    const from = higher(floor, to - width);
    if (from >= to) return { items: [], end: true };
    const dateOf = (position: bigint): Date => new Date(clock.timeOf(position));
    const rows = await window(service, { partition, from: dateOf(from), to: dateOf(to) });
    const items = rows.flatMap((row) => {
      const own = Number.isFinite(time(row)) ? clock.positionAt(time(row)) : from;
      // Services differ on whose the edges are. A row that lies further out would be in no other window.
      return own === to || own === from - 1n ? [] : { row, position: lower(higher(own, from), to - 1n) };
    });
    return { items, reached: from, upTo: to - 1n, end: from === floor };
  }

  const declared = timeline<Service, Schema, Part, Placed<Row>>({
    ...shape,
    // A window can hold any number of rows.
    pageSize: Infinity,
    clock,
    settleMs,
    page,
    position: ({ position }) => position,
    key: ({ row }) => keyOfRecord(stream.primaryKey, row),
    records: ({ row }) => [row],
    changedAt: changedAt && (({ row }) => endOfSecond(changedAt(row))),
  });
  return { ...declared, needsServiceTime: true };
}

/** A stamp in whole seconds may stand for any time within its second. */
function endOfSecond(time: number | undefined): number | undefined {
  return time && clock.timeOf(clock.positionAt(time) + 1n) - 1;
}
