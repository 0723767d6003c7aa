import { type JsonObject, objectsIn } from "@gapless/core/json";
import {
  type Conversation,
  type Entry,
  type Fact,
  idIn,
  isDeleted,
  objectIn,
  required,
  textIn,
  timeIn,
  wordsOf,
} from "@gapless/model";
import { filesOfPage } from "../files/found.ts";
import { listedFiles } from "./files.ts";
import { markdown } from "./markdown.ts";
import { propertyCards } from "./properties.ts";
import { linkTo, richText } from "./text.ts";

export const UNTITLED = "Untitled";

/** The state keeps all pages outside databases in one partition. */
function parentOfPages(id: string, name: string): Conversation {
  return { is: "conversation", id, kind: "notion parent", name, partition: "search" };
}

/** It also holds the pages that lie inside a block, since a block does not name its page to them. */
export const WORKSPACE: Conversation = parentOfPages("workspace", "Workspace");

/** What pages and comments have in common. */
export function writingOf(record: JsonObject): Pick<Entry, "is" | "id" | "time" | "author" | "editedAt"> {
  const time = required(timeIn(record.created_time));
  const edited = timeIn(record.last_edited_time) ?? time;
  const author = textIn(objectIn(record.created_by).id);
  return { is: "entry", id: idIn(record.id), time, author, editedAt: edited > time ? edited : undefined };
}

export function pageEntry(page: JsonObject): Entry {
  const { data_source_id, database_id, page_id } = objectIn(page.parent);
  return {
    ...writingOf(page),
    kind: "page",
    conversation: textIn(data_source_id ?? database_id ?? page_id) ?? WORKSPACE.id,
    url: textIn(page.url) ?? linkTo(idIn(page.id)),
  };
}

function factsAbout(page: JsonObject, known: Pick<Entry, "detail" | "title" | "cards" | "files">): Fact[] {
  const entry = { ...pageEntry(page), ...known, title: known.title || UNTITLED };
  const facts: Fact[] = [entry, parentOfPages(entry.id, entry.title)];
  if (entry.conversation === WORKSPACE.id) facts.push(WORKSPACE);
  return isDeleted(page) ? [...facts, { is: "deletion", entry: entry.id }] : facts;
}

export function pageFacts(page: JsonObject): Fact[] {
  const properties = objectsIn(page.properties);
  const title = properties.map(({ value }) => objectIn(value)).find(({ type }) => type === "title")?.title;
  const byName = Object.fromEntries(properties.map(({ name, value }) => [name, value]));
  const files = listedFiles(filesOfPage({ properties: byName }));
  return factsAbout(page, {
    detail: 2,
    title: wordsOf(richText(title)),
    cards: propertyCards(properties),
    files,
  });
}

export function contentFacts(page: JsonObject): Fact[] {
  const facts = factsAbout(page, { detail: 1, title: textIn(page.title) });
  if (isDeleted(page)) return facts;
  const id = idIn(page.id);
  // It outranks the blocks: it numbers lists, names subpages and has the text of synced blocks.
  const text = markdown(page.markdown);
  return [...facts, { is: "piece", entry: id, id, detail: 2, position: 0, text, replacesEarlier: true }];
}
