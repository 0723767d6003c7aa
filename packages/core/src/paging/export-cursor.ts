import * as z from "zod";
import { RequestFailed } from "../errors.ts";
import type { SizedValue } from "../requests/page-size.ts";
import type { ChangeRequest } from "../streams/feed.ts";
import type { Stream } from "../streams/reader.ts";
import { type Incremental, MOST_RESTARTS, type Partition, StaleToken } from "../streams/stream.ts";
import { feedOfPages, type NextPage, readToken, SHORTEST_LOOKBACK_MS } from "./own-token.ts";

export interface ExportRequest<Part> {
  partition: Part;
  /** The last page's, perhaps from an earlier sync. Throw `StaleToken` if the service refuses it. */
  cursor: string | undefined;
  /** Without a cursor: no row that last changed before this is needed. Ignore it if the service cannot tell. */
  since: Date | undefined;
  size: SizedValue;
}

export interface ExportPage<Row> {
  records: Row[];
  /** It is stored. Where the service gives none, the one before is kept. */
  cursor: string | null | undefined;
  more: boolean;
}

export interface ExportCursor<Service, Schema extends z.ZodType, Part>
  extends Incremental<Service, Schema, Part> {
  page(service: Service, request: ExportRequest<Part>): Promise<ExportPage<z.input<Schema>>>;
}

const Place = z.object({
  /** The start date that the export began from. */
  floor: z.number(),
  cursor: z.string().optional(),
  /** When it was last read to its end. */
  readAt: z.number().optional(),
});
type Place = z.output<typeof Place>;

/** A feed over an export whose cursor lasts from one sync to the next. */
export function exportCursor<Service, Schema extends z.ZodType, Part extends Partition>(
  stream: ExportCursor<Service, Schema, Part>,
): Stream<Service> {
  return feedOfPages<Service, Schema, Part>(stream, (service, partition, first) => {
    let place = openingPlace(stream.name, first);
    let expiries = 0;
    const nextPage: NextPage<z.input<Schema>> = async (request) => {
      const { floor, cursor, readAt } = place;
      const since = Math.max(floor, (readAt ?? 0) - Math.max(request.lookbackMs, SHORTEST_LOOKBACK_MS));
      try {
        const page = await stream.page(service, {
          partition,
          cursor,
          since: cursor === undefined && since > 0 ? new Date(since) : undefined,
          // No cursor leads into the middle of a page, so a page must fit in the batch.
          size: request.size.map((size) => Math.max(1, Math.min(size, request.limit))),
        });
        place = { floor, cursor: page.cursor || cursor, readAt: page.more ? readAt : request.now };
        const changes = page.records.map((record) => ({ records: () => [record] }));
        return { changes, token: JSON.stringify(place), more: page.more };
      } catch (error) {
        if (!(error instanceof StaleToken)) throw error;
        if (cursor === undefined || ++expiries > MOST_RESTARTS)
          throw new RequestFailed(
            `${error.message}, also after the export was started again. Run again later.`,
          );
        place = { floor, readAt };
        const from = since > 0 ? new Date(since).toISOString() : "the beginning";
        const warning = `${stream.name}: ${error.message}, so the export starts again from ${from}. Some records are repeated.`;
        return { ...(await nextPage(request)), warning };
      }
    };
    return nextPage;
  });
}

function openingPlace(stream: string, { token, startDate: floor = 0, drainedAt = 0 }: ChangeRequest): Place {
  const saved = token === undefined ? undefined : readToken(stream, Place, token);
  if (!saved || floor < saved.floor) return { floor };
  // Core moves its own time back where a clock was wrong.
  return { floor, cursor: saved.cursor, readAt: saved.readAt && Math.min(saved.readAt, drainedAt) };
}
