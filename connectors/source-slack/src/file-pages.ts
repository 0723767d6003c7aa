// Paging through `files.list`, which has page numbers and promises no order.
import {
  epochClock,
  isObject,
  type JsonObject,
  type Page,
  type PageRequest,
  type PageSize,
} from "@gapless/core";
import * as z from "zod";
import { Items } from "./api.ts";
import type { Slack } from "./client.ts";
import { FILE_STREAMS } from "./sightings.ts";

const FILES_PER_PAGE = 1000;

// Fewer files than this could be newest first by chance.
const FEWEST_TO_SHOW_ORDER = 10;

const HIDDEN_BY_PLAN =
  "This workspace's plan withholds older files (hidden_by_limit). Rechecking finds them if the plan is upgraded.";

const Answer = z.object({
  files: Items,
  paging: z.object({ pages: z.unknown().optional(), count: z.unknown().optional() }),
});

export type File = JsonObject & { id: string };

export interface DatedFile {
  file: File;
  created: number;
}

/** What the timelines that read this listing have in common. */
export const fileListing = {
  clock: epochClock(1000),
  pageSize: FILES_PER_PAGE,
  // A file is dated when its upload begins, and listed when that ends.
  settleMs: 60_000,
  position: ({ created }: DatedFile): bigint => BigInt(created),
  key: ({ file }: DatedFile): string => file.id,
  nameOf: ({ file }: DatedFile): string => `file ${file.id}`,
};

export function isWithheld(file: File): boolean {
  return file.mode === "hidden_by_limit";
}

/** A page's number depends on its size, so the token holds how many files are done, and the largest size to ask for. */
export async function filesPage(
  slack: Slack,
  request: PageRequest,
  types?: string,
): Promise<Page<DatedFile>> {
  const { olderThan, newerThan, token, size } = request;
  const args = {
    ts_from: newerThan === undefined ? undefined : String(newerThan + 1n),
    ts_to: olderThan === undefined ? undefined : String(olderThan - 1n),
    team_id: slack.config.team_id,
    types,
  };
  let [done = 0, largest = FILES_PER_PAGE] = token?.split(" ").map(Number) ?? [];
  const listed = new Map<string, File>();
  for (;;) {
    const { files, paging, asked } = await listFiles(slack, args, { done, largest, size });
    for (const file of files) {
      if (isFile(file)) listed.set(file.id, file);
      else
        slack.context.leaveOut(
          { id: "an entry of the list of files" },
          "Skipped an entry of the list of files: Slack gave it no id. Rechecking asks for it again.",
        );
    }
    const withheld = listed.values().some(isWithheld) ? HIDDEN_BY_PLAN : undefined;
    const items = dated([...listed.values()], request);
    // Slack's schema does not promise the number of pages. Without it, only an empty page is the end.
    if (asked.page >= (positiveInteger(paging.pages) ?? (files.length > 0 ? Infinity : 0)))
      return { items, withheld, end: true };
    // Slack may count in smaller pages than were asked for.
    largest = positiveInteger(paging.count) ?? asked.count;
    done = asked.page * largest;
    // Slack does not promise an order. Only a page that is newest first proves anything about the rest.
    const isSorted = items.every((item, index) => item.created <= (items[index - 1]?.created ?? Infinity));
    const isTooFew = asked.count < FEWEST_TO_SHOW_ORDER && items.length < FEWEST_TO_SHOW_ORDER;
    if (!isSorted || isTooFew || !listed.values().some(createdOf)) continue;
    // Page numbers shift when a file is deleted, so they are used only to get through one second.
    const isOneSecond = items[0]?.created === items.at(-1)?.created;
    return { items, withheld, token: isOneSecond ? `${done} ${largest}` : undefined };
  }
}

function listFiles(
  slack: Slack,
  args: Record<string, string | undefined>,
  { done, largest, size }: { done: number; largest: number; size: PageSize },
): Promise<z.input<typeof Answer> & { asked: { count: number; page: number } }> {
  const readers = args.types ? [] : FILE_STREAMS;
  return slack.context.share(readers, `files ${done} ${largest} ${JSON.stringify(args)}`, async () => {
    let asked = { count: 0, page: 0 };
    const nextPage = (): Record<string, string | number | undefined> => {
      const count = Math.min(size.current, largest);
      asked = { count, page: Math.floor(done / count) + 1 };
      return { ...args, ...asked };
    };
    const { files, paging } = await slack.api.call("files.list", nextPage, Answer, { size });
    return { files, paging, asked };
  });
}

export function isFile(value: unknown): value is File {
  return isObject(value) && typeof value.id === "string";
}

function positiveInteger(value: unknown): number | undefined {
  const number = Math.floor(Number(value));
  return Number.isSafeInteger(number) && number > 0 ? number : undefined;
}

function createdOf(file: File): number | undefined {
  return positiveInteger(file.created);
}

/** The stub of a deleted or withheld file has no time, so it takes its neighbour's. */
function dated(files: File[], { newerThan, olderThan }: PageRequest): DatedFile[] {
  // Stubs alone at the head wait for a neighbour, or each sync would repeat them.
  const waits = newerThan !== undefined && olderThan === undefined;
  let previous = files.map(createdOf).find(Boolean) ?? (waits ? -1 : Number((newerThan ?? -1n) + 1n));
  return files.map((file) => {
    previous = createdOf(file) ?? previous;
    return { file, created: previous };
  });
}
