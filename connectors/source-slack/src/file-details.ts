// Asking Slack about one file, and the canvases that only a channel names.
import { isObject, objectsIn, Refusal } from "@gapless/core";
import * as z from "zod";
import type { Slack } from "./client.ts";
import { type Conversation, nameOf } from "./conversation.ts";
import { SlackFailure } from "./errors.ts";
import { type File, isFile } from "./file-pages.ts";

const Info = z.object({ file: z.custom<File>(isFile) });

/** Undefined where the file is gone. */
export async function fileInfo(slack: Slack, id: string): Promise<File | undefined> {
  try {
    return (await slack.api.call("files.info", { file: id }, Info, { subject: `file ${id}` })).file;
  } catch (error) {
    const code = error instanceof Refusal && error.cause instanceof SlackFailure && error.cause.code;
    if (code === "file_deleted" || code === "file_not_found") return undefined;
    throw error;
  }
}

export function isCanvas({ mode, filetype }: File): boolean {
  return [mode, filetype].some((kind) => kind === "quip" || kind === "canvas");
}

/** Slack does not promise that its list of canvases has those of channels. */
export async function unlistedCanvases(slack: Slack, listed: ReadonlySet<string>): Promise<File[]> {
  const files: File[] = [];
  for (const conversation of await slack.conversations()) {
    for (const id of canvasesOf(conversation).filter((each) => !listed.has(each))) {
      const found = await slack.context.optional(async () => ({ file: await fileInfo(slack, id) }));
      if (found?.file) files.push({ channels: [conversation.id], ...found.file });
      else if (!found)
        slack.context.leaveOut(
          { id: `canvas ${id}` },
          `The canvas ${id} of ${nameOf(conversation)} could not be read. Each sync asks again.`,
        );
    }
  }
  return files;
}

function canvasesOf({ properties, is_member }: Conversation): string[] {
  if (!isObject(properties) || is_member === false) return [];
  const tabs = objectsIn(properties.tabs);
  const holders = [
    properties.canvas,
    ...tabs.filter(({ type }) => String(type).includes("canvas")).map(({ data }) => data),
  ];
  const ids = holders.filter(isObject).map(({ file_id }) => file_id);
  return [...new Set(ids.filter((id) => typeof id === "string"))];
}
