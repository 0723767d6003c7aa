// An entry with all that the page shows of it.
import type { ListedFile, Text } from "@gapless/model";
import { type Index, moreOf, storedJson } from "../indexing/database.ts";
import { digestOf, entryWithId, type Wording, wordingOf } from "../indexing/entries.ts";
import { nameIn } from "../indexing/names.ts";
import { type PieceContent, piecesOf } from "../indexing/pieces.ts";
import type { EntryRow } from "../indexing/schema.ts";
import { authorOf } from "../search/search.ts";
import { excerpt } from "../text/highlights.ts";
import { isMention, mentionText } from "../text/plain.ts";
import type { Block, ShownEntry, ShownFile, ShownSpan, Version } from "./answers.ts";

export interface Shown {
  /** The archive's place among the connection files. */
  at: number;
  index: Index;
}

export interface FileRow {
  id: string;
  entry: string;
  stream: string;
  path: string;
  name: string;
  size: number;
}

const PIECES_IN_TIMELINE = 5;
const QUOTED_CHARACTERS = 120;
const BARE_LINK = /(https?:\/\/[^\s<>"]{0,2000}[^\s<>".,;:!?)\]'])/;

/** Links come from strangers, and any other scheme could run a script or a program. */
export function safeLink(link: string | null | undefined): string | undefined {
  const url = URL.parse(link ?? "");
  return url && ["https:", "http:", "mailto:"].includes(url.protocol) ? url.href : undefined;
}

export function shownEntry(shown: Shown, row: EntryRow, isWhole: boolean): ShownEntry {
  const { index } = shown;
  const { number, id, kind, time, sequence, title } = row;
  const {
    text = row.text,
    cards = [],
    files = [],
    people = [],
    reactions = [],
    meeting,
    replyTo,
  } = moreOf(row);
  const { current, earlier } = piecesOf(index, id);
  const pieces = isWhole ? current : current.slice(0, PIECES_IN_TIMELINE);
  const listed = new Set([...files, ...current.flatMap((piece) => piece.files ?? [])].map((file) => file.id));
  const unlisted = index
    .all<FileRow>("SELECT * FROM files WHERE entry = ? AND entry != ''", id)
    .filter((file) => !listed.has(file.id));
  const answered = replyTo === undefined ? undefined : entryWithId(index, replyTo);
  const thread = row.thread ?? id;
  const replies =
    index.get<{ count: number }>("SELECT count(*) AS count FROM entries WHERE thread = ?", thread)?.count ??
    0;
  return {
    id,
    kind,
    time,
    cursor: `${time},${sequence},${number}`,
    author: authorOf(index, row),
    title,
    blocks: [{ text }, ...pieces]
      .map((piece) => blockOf(shown, id, piece))
      .filter(({ spans, files }) => spans.length + files.length > 0),
    cards: cards.map((card) => ({
      title: card.title,
      link: safeLink(card.link),
      spans: spansOf(index, card.text),
    })),
    hasHtml: index.get("SELECT 1 FROM html WHERE entry = ?", number) !== undefined,
    files: [...files, ...unlisted].map((file) => shownFile(shown, id, file)),
    people,
    reactions,
    meeting: meeting && { ...meeting, callUrl: safeLink(meeting.callUrl) },
    replyTo: answered && {
      id: answered.id,
      author: authorOf(index, answered).name,
      text: excerpt(answered.text, [], QUOTED_CHARACTERS),
    },
    thread,
    replies: replies - Number(row.thread !== null),
    editedAt: row.edited_at,
    hasVersions: earlier.length + earlierWordings(index, row).length > 0,
    deletedAt: row.deleted_at,
    url: safeLink(row.url),
  };
}

/** Newest first. Of an entry in pieces, each has only the pieces that have since changed or gone. */
export function versionsOf(shown: Shown, row: EntryRow): Version[] {
  const blocksOf = (pieces: PieceContent[]): Block[] => pieces.map((piece) => blockOf(shown, row.id, piece));
  const wordings = earlierWordings(shown.index, row).map(({ syncedAt, title, time, text }) => ({
    syncedAt,
    title,
    time: time === row.time ? undefined : time,
    blocks: blocksOf([{ text }]),
  }));
  const byMinute = Map.groupBy(
    piecesOf(shown.index, row.id).earlier,
    ({ syncedAt }) => syncedAt - (syncedAt % 60_000),
  );
  const pieces = Array.from(byMinute, ([syncedAt, some]) => ({
    syncedAt,
    title: null,
    time: undefined,
    blocks: blocksOf(some),
  }));
  return [...wordings, ...pieces].sort((a, b) => b.syncedAt - a.syncedAt);
}

/** An edit may have been undone, and what it says now is no earlier version. */
function earlierWordings(index: Index, row: EntryRow): (Wording & { syncedAt: number })[] {
  return index
    .all<{ digest: string; synced_at: number; wording: string }>(
      "SELECT * FROM versions WHERE entry = ?",
      row.number,
    )
    .filter(({ digest }) => digest !== digestOf(JSON.stringify(wordingOf(row))))
    .map(({ synced_at, wording }) => ({ ...storedJson<Wording>(wording), syncedAt: synced_at }));
}

function blockOf(
  shown: Shown,
  entry: string,
  { text, files = [], depth = 0 }: PieceContent & { depth?: number },
): Block {
  return {
    spans: spansOf(shown.index, text),
    depth,
    files: files.map((file) => shownFile(shown, entry, file)),
  };
}

function spansOf(index: Index, text: Text | undefined): ShownSpan[] {
  return (typeof text === "object" ? text : text ? [text] : []).flatMap((span): ShownSpan | ShownSpan[] => {
    if (typeof span === "string") return withLinks(span);
    if (isMention(span))
      return { text: mentionText(span, (mention) => nameIn(index, mention)), isMention: true };
    return { text: span.text || (span.link ?? ""), styles: span.styles, link: safeLink(span.link) };
  });
}

/** A plain mail marks none of its links. */
function withLinks(text: string): ShownSpan[] {
  return text
    .split(BARE_LINK)
    .flatMap((part, at) =>
      part === "" ? [] : { text: part, link: at % 2 === 1 ? safeLink(part) : undefined },
    );
}

export function storedFileOf(index: Index, id: string, entry: string): FileRow | undefined {
  return index.get<FileRow>("SELECT * FROM files WHERE id = ? AND entry IN (?, '')", id, entry);
}

function shownFile(
  { at, index }: Shown,
  entry: string,
  { id, name, size, contentId }: ListedFile,
): ShownFile {
  const stored = storedFileOf(index, id, entry);
  return {
    name: stored?.name ?? name,
    size: stored?.size ?? size,
    address: stored && `file?${new URLSearchParams({ archive: String(at), entry, id })}`,
    contentId,
  };
}
