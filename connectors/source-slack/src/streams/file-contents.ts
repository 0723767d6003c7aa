import {
  FILE_STREAM,
  field,
  fileFields,
  isObject,
  type Link,
  once,
  type Stream,
  timeline,
  withFile,
} from "@gapless/core";
import type * as z from "zod";
import type { Slack } from "../client.ts";
import { fileInfo, isCanvas, unlistedCanvases } from "../file-details.ts";
import { signInPageFor } from "../file-hosts.ts";
import { type File, fileListing, filesPage, isWithheld } from "../file-pages.ts";
import { type AllFiles, allFiles, homesOf, isSelected } from "../file-selection.ts";

const { text, texts, integer, object, each } = field;

const FileContent = object({
  ...each(text, "id user title mimetype"),
  ...each(integer, "created edit_timestamp"),
  editors: texts.meta({ description: "Who has written in a canvas." }),
  channel_ids: texts,
  channel_id: text.meta({
    description: "With message_ts, the first message that shared it, where Slack says.",
  }),
  message_ts: text,
  ...fileFields,
});
type FileContent = z.input<typeof FileContent>;

interface Files extends AllFiles {
  /** Set for the canvases: the ids that this sync has listed, and the channels' own that were not among them. */
  canvases?: { listed: Set<string>; unlisted(): Promise<File[]> };
}

export const fileContents: Stream<Slack> = timeline({
  name: FILE_STREAM,
  description: "The contents of the files and canvases in the selected conversations.",
  record: FileContent,
  primaryKey: ["id"],
  cursorField: "created",
  sendsFiles: true,
  ...fileListing,
  async partitions(slack: Slack, notes): Promise<Files[]> {
    const files = await allFiles(slack, notes);
    const listed = new Set<string>();
    const canvases = { listed, unlisted: once(() => unlistedCanvases(slack, listed)) };
    // A canvas of any age can be edited, and a page lists a thousand.
    return [
      files,
      { id: "canvases", name: "all canvases", selected: files.selected, relist: "always", canvases },
    ];
  },
  async page(slack: Slack, { canvases }, request) {
    if (!canvases) return filesPage(slack, request);
    const page = await filesPage(slack, request, "canvas");
    for (const { file } of page.items) canvases.listed.add(file.id);
    if (!page.end || request.newerThan !== undefined || request.isRecheck) return page;
    const unlisted = await canvases.unlisted();
    return { ...page, items: [...page.items, ...unlisted.map((file) => ({ file, created: 0 }))] };
  },
  size: ({ file }, partition) => Number(isOwn(file, partition)),
  version: ({ file }, partition) => (isOwn(file, partition) ? `edited ${editionOf(file)}` : undefined),
  async records({ file: listed }, { service: slack, partition }) {
    if (!isOwn(listed, partition)) return [];
    // A file from another organisation is listed as a stub.
    const file = listed.file_access === "check_file_info" ? await fileInfo(slack, listed.id) : listed;
    return file && isSelected(file, partition.selected) ? [contentOf(slack, file)] : [];
  },
});

/** The stub of a deleted or withheld file would hide where its content was stored. */
function isOwn(file: File, { selected, canvases }: Files): boolean {
  if (isWithheld(file) || file.mode === "tombstone" || isCanvas(file) !== (canvases !== undefined))
    return false;
  return isSelected(file, selected) || (file.file_access === "check_file_info" && homesOf(file).length === 0);
}

/** A canvas changes under one id. */
function editionOf(file: File): number | undefined {
  return Number(file.edit_timestamp ?? (isCanvas(file) ? file.updated : undefined)) || undefined;
}

function contentOf(slack: Slack, file: File): FileContent {
  const { id, user, title, mimetype, created, edit_timestamp, editors } = file;
  const details = { id, user, title, mimetype, created, edit_timestamp, editors } as FileContent;
  const record = { ...details, channel_ids: homesOf(file), ...firstShareOf(file) };
  const size = typeof file.size === "number" ? file.size : undefined;
  const given = [file.name, title].find((each) => typeof each === "string");
  const name = isCanvas(file) ? `${given ?? id}.html` : given;
  // Such a file is a link to another service, which must never get the token.
  if (file.is_external || file.mode === "external") return { ...record, name, size, omitted: "external" };

  const edition = editionOf(file);
  const link: Link = {
    address: async (isRefused) => addressOf(isRefused || !addressOf(file) ? await fileInfo(slack, id) : file),
    faultOf: signInPageFor(size, isCanvas(file)),
  };
  return withFile(record, {
    ids: edition ? [id, String(edition)] : [id],
    name,
    size,
    fetch: (writer) => slack.api.withToken((token) => slack.downloads.fetch({ ...link, token }, writer)),
  });
}

function addressOf(file: File | undefined): string | undefined {
  return [file?.url_private_download, file?.url_private].find((each) => typeof each === "string");
}

function firstShareOf({ shares }: File): Pick<FileContent, "channel_id" | "message_ts"> {
  const byChannel = isObject(shares) ? Object.values(shares).filter(isObject).flatMap(Object.entries) : [];
  const all = byChannel.flatMap(([channel_id, messages]) =>
    [messages]
      .flat()
      .flatMap((each) =>
        isObject(each) && typeof each.ts === "string" ? [{ channel_id, message_ts: each.ts }] : [],
      ),
  );
  return all.sort((a, b) => Number(a.message_ts) - Number(b.message_ts))[0] ?? {};
}
