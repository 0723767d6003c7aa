import { once } from "node:events";
import { ConfigError } from "@gapless/core";
import {
  excerpt,
  type Hit,
  highlighted,
  parseSearch,
  search as searchIn,
  type Term,
  withIndexes,
} from "@gapless/reader";
import { harmlessJson, paint, print, printable, tell } from "../terminal.ts";
import { readableArchives } from "./archives.ts";
import { onTerminal } from "./telling.ts";

export interface SearchOptions {
  json?: boolean;
  limit?: number;
  deleted?: boolean;
}

const USUAL_LIMIT = 20;
const HITS_IN_WRITE = 200;
const EXCERPT_CHARACTERS = 300;

export async function search(
  text: string,
  files: string[],
  { json, limit, deleted = false }: SearchOptions,
): Promise<void> {
  const asked = parseSearch(text);
  const archives = await readableArchives(files);
  if (archives.every(({ mapping }) => mapping === undefined))
    throw new ConfigError(
      `Only the sources that come with Gapless can be searched. Use "gapless query" for ${files.join(", ")}.`,
    );
  const most = limit ?? (json ? Infinity : USUAL_LIMIT);
  // It lies outside, so that a search that goes on in a rebuilt index repeats no hit.
  let printed = 0;
  await withIndexes(archives, onTerminal(), async (indexes) => {
    const { terms, notes, hits } = searchIn(indexes, asked, deleted);
    for (const note of notes) tell(printable(note));
    const textOf = (hit: Hit): string =>
      json ? harmlessJson(JSON.stringify(hitJson(hit))) : hitText(hit, terms);
    let lines: string[] = [];
    const flush = (): void => {
      if (lines.length > 0) print(lines.join("\n"));
      [printed, lines] = [printed + lines.length, []];
    };
    let hasMore = false;
    for (const hit of hits.drop(printed)) {
      hasMore = printed + lines.length === most;
      if (hasMore) break;
      if (lines.push(textOf(hit)) < HITS_IN_WRITE) continue;
      flush();
      if (!(await isStillRead())) return;
    }
    flush();
    if (hasMore && !json) tell(`These are the newest ${most} hits. Add --limit for more.`);
    if (printed === 0 && !json) tell("Nothing was found.");
  });
}

/** Waits for a slow reader. False once nobody reads, as after `| head`. */
async function isStillRead(): Promise<boolean> {
  const { stdout } = process;
  if (stdout.writableNeedDrain) await once(stdout, "drain").catch(() => {});
  return !stdout.errored;
}

function hitJson({ index, entry, conversation, author }: Hit): object {
  return {
    source: index.archive.source,
    conversation: conversation.name,
    author,
    time: new Date(entry.time).toISOString(),
    text: entry.text,
    url: entry.url,
    ...(entry.deleted_at !== null && { deleted: true }),
  };
}

function hitText({ index, entry, conversation, author }: Hit, terms: Term[]): string {
  const place = (conversation.kind === "channel" ? "#" : "") + conversation.name;
  const heading = [
    paint("dim", localTime(entry.time)),
    paint("cyan", printable(`${index.archive.source}: ${place}`)),
    ...(author ? [paint("bold", printable(author))] : []),
    ...(entry.deleted_at === null ? [] : [paint("red", "deleted")]),
  ];
  // A mail's subject is in the heading already.
  const shown =
    (entry.kind === "mail" &&
      entry.title?.endsWith(conversation.name) &&
      entry.text.slice(entry.title.length)) ||
    entry.text;
  const body = highlighted(excerpt(shown, terms, EXCERPT_CHARACTERS), terms).map(({ text, isHit }) =>
    isHit ? paint("yellow", printable(text)) : printable(text),
  );
  const link = entry.url ? [`  ${paint("dim", printable(entry.url))}`] : [];
  return [heading.join("  "), `  ${body.join("")}`, ...link, ""].join("\n");
}

/** In this machine's time zone, like the dates of after: and before:. */
function localTime(time: number): string {
  const shifted = new Date(time - new Date(time).getTimezoneOffset() * 60_000);
  return (shifted.toJSON() ?? "").slice(0, 16).replace("T", " ");
}
