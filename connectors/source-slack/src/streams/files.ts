import { epochClock, type Page, type PageRequest, type Stream, timeline } from "@gapless/core";
import * as z from "zod";
import type { Slack } from "../client.ts";
import { FileRecord } from "../records/file.ts";

const FILES_PER_PAGE = 1000;

const File = z.object({ id: z.string(), created: z.int().min(0).nullish() });
const Answer = z.object({ files: z.array(File), paging: z.object({ pages: z.number() }) });

interface DatedFile {
  file: z.input<typeof File>;
  created: number;
}

export const files: Stream<Slack> = timeline({
  name: "files",
  description: "The details of every file that the token can see, not its content.",
  record: FileRecord,
  primaryKey: ["id"],
  cursorField: "created",
  clock: epochClock(1000),
  pageSize: FILES_PER_PAGE,
  // A file is dated when its upload begins, and listed when that ends.
  settleMs: 60_000,
  partitions: async () => [{ id: "files", name: "all files" }],
  page: (slack: Slack, _workspace, request) => filesPage(slack, request),
  position: ({ created }) => BigInt(created),
  key: ({ file }) => file.id,
  records: ({ file }) => [file],
});

async function filesPage(slack: Slack, request: PageRequest): Promise<Page<DatedFile>> {
  const { olderThan, newerThan, token = "1" } = request;
  const args = {
    ts_from: newerThan === undefined ? undefined : String(newerThan + 1n),
    ts_to: olderThan === undefined ? undefined : String(olderThan - 1n),
    count: FILES_PER_PAGE,
    team_id: slack.config.team_id,
  };
  const listed: z.input<typeof File>[] = [];
  for (let page = Number(token); ; page++) {
    const { files, paging } = await slack.api.call("files.list", { ...args, page }, Answer);
    listed.push(...files);
    const items = dated(listed, request);
    if (page >= paging.pages) return { items, end: true };
    // Slack does not promise an order. Only a page that is newest first proves anything about the rest.
    const isSorted = items.every((item, index) => item.created <= (items[index - 1]?.created ?? Infinity));
    if (!isSorted || !listed.some((file) => file.created)) continue;
    // Page numbers shift when a file is deleted, so they are used only to get through one second.
    const isOneSecond = items[0]?.created === items.at(-1)?.created;
    return { items, token: isOneSecond ? String(page + 1) : undefined };
  }
}

/** The stub of a deleted or withheld file has no time, so it takes its neighbour's. */
function dated(files: z.input<typeof File>[], { newerThan, olderThan }: PageRequest): DatedFile[] {
  // Stubs alone at the head wait for a neighbour, or each sync would repeat them.
  const waits = newerThan !== undefined && olderThan === undefined;
  let previous =
    files.find((file) => file.created)?.created ?? (waits ? -1 : Number((newerThan ?? -1n) + 1n));
  return files.map((file) => {
    previous = file.created || previous;
    return { file, created: previous };
  });
}
