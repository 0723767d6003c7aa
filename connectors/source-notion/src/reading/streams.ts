import type { JsonObject } from "@gapless/core/json";
import { type Fact, idIn, type Mapping, objectIn, textIn, wordsOf } from "@gapless/model";
import { filesOfComment } from "../files/found.ts";
import { blockFacts } from "./blocks.ts";
import { fileFacts, listedFiles } from "./files.ts";
import { contentFacts, pageFacts, UNTITLED, writingOf } from "./pages.ts";
import { linkTo, richText } from "./text.ts";

export const mapping: Mapping = {
  streams: {
    users: userFacts,
    databases: tableFacts,
    data_sources: tableFacts,
    pages: pageFacts,
    page_content: contentFacts,
    blocks: blockFacts,
    comments: commentFacts,
    file_contents: fileFacts,
  },
  history: ["pages", "page_content", "blocks"],
};

function userFacts({ id, name, type, person }: JsonObject): Fact[] {
  const email = textIn(objectIn(person).email)?.toLowerCase();
  return [{ is: "person", id: idIn(id), name: textIn(name), email, isBot: type === "bot" }];
}

function tableFacts({ id, title, description }: JsonObject): Fact[] {
  const [name, topic] = [title, description].map((parts) => textIn(wordsOf(richText(parts))));
  return [{ is: "conversation", id: idIn(id), kind: "notion parent", name: name ?? UNTITLED, topic }];
}

function commentFacts(comment: JsonObject): Fact[] {
  const page = idIn(comment.page_id);
  return [
    {
      ...writingOf(comment),
      kind: "comment",
      conversation: page,
      thread: page,
      authorName: textIn(objectIn(comment.display_name).resolved_name),
      text: richText(comment.rich_text),
      files: listedFiles(filesOfComment(comment)),
      url: linkTo(page),
    },
  ];
}
